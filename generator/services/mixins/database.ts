import type { Field } from "../../contracts/shape";
import {
  arrayOf,
  globalType,
  keyword,
  objectOf,
  recordOf,
  unionOf,
  withOtherKeys,
} from "../../contracts/shape-builders";
import { toPlain } from "../../evaluate/to-plain";
import type { External, ObjectValue, Value } from "../../evaluate/value";
import { own } from "../../evaluate/value-queries";
import { readRule } from "../../validators/fastest";
import { isRecord } from "../../validators/fastest/rule";
import { type BuiltinHost, type BuiltinParams, paramsKey, type Rules } from "../builtin";
import { completions } from "./completions";
import { entityOf, namesOf, storedShape } from "./database-entity";
import { columnsOf, fieldsSetting, primaryKey, type Writing, writingRules } from "./database-fields";
import { DatabaseOptions } from "./database-options";
import { deepNames, deepQuery, hasDeepQueries } from "./deep-query";
import { nothing, number, pageOf } from "./parts";
import {
  type Describe,
  gives,
  knownParams,
  optional,
  Part,
  schemaAt,
  textOrList,
  wholeNumber,
} from "./schema";

const scope = [optional("boolean"), ...textOrList];
const shaping = { fields: textOrList, scope, populate: textOrList };
const filtering = {
  search: optional("string"),
  searchFields: textOrList,
  scope,
  query: [optional("object"), optional("string")],
};
const listing = { ...shaping, sort: textOrList, collation: optional("object"), ...filtering };
export const findRules = { limit: wholeNumber, offset: wholeNumber, ...listing };

export const many: Describe = (host) => arrayOf(entityOf(host));
const oneOrNone: Describe = (host) => unionOf([entityOf(host), nothing]);
const resolved: Describe = (host) =>
  unionOf([oneOrNone(host), arrayOf(oneOrNone(host)), recordOf(entityOf(host))]);
/** Removing gives back the id that it was given, which the validator has converted. */
const givenId: Describe = (host) => readRule(keyRule(host), { view: "output" }).shape;
export const storedIds: Describe = (host) => arrayOf(storedShape(primaryKey(columnsOf(host))));

const keyRule = (host: BuiltinHost) => ({ type: primaryKey(columnsOf(host)).rule.type, convert: true });

export function refinements(host: BuiltinHost): Field[] {
  const names = namesOf(host);
  return hasDeepQueries(host)
    ? completions(host, { ...names, stored: deepNames(host) }, deepQuery(host))
    : completions(host, names);
}

/** The schema that `Service(options)` builds. A wrapper may add each action's `additionalParams` to its rules. */
export function databaseMixin(mixin: External, given: Value | undefined, addsParams = false): ObjectValue {
  const options = new DatabaseOptions(given);
  const generates = !options.isOff("generateActionParams");
  const converts = !options.isOff("enableParamsConversion");
  const strict = options.plain(["strict"], "remove");

  const params = (rewrite: BuiltinParams["rewrite"], overwrites = false) => ({
    [paramsKey]: knownParams({
      overwrites,
      refine: overwrites ? () => [] : refinements,
      rewrite(host, written, action) {
        options.warnOfUnread(host);
        const rules = (fieldsSetting(host) && rewrite?.(host, written, action)) ?? written;
        const more = addsParams ? own(action, "additionalParams") : undefined;
        const added = more && toPlain(more);
        return isRecord(added) ? { ...rules, ...added } : rules;
      },
    }),
  });
  const keyed = (wrap: (rule: Rules) => unknown = (rule) => rule) =>
    params((host, written) => {
      const columns = columnsOf(host);
      const isUnsure = columns.isOpen && !columns.list.some(({ rule }) => rule.primaryKey);
      if (isUnsure) return { ...writingRules({ list: [], isOpen: true }, writing("update")), ...written };
      return written && { ...written, [primaryKey(columns).name]: wrap(keyRule(host)) };
    });
  const writing = (operation: Writing["operation"]) => ({ operation, strict, converts });
  const generated = (
    operation: Writing["operation"],
    wrap = (rules: Rules): Rules => ({ ...rules, $$strict: strict }),
  ) =>
    params((host) => {
      const columns = columnsOf(host);
      const hasFields = columns.list.length > 0 || columns.isOpen;
      return generates && hasFields ? wrap(writingRules(columns, writing(operation))) : undefined;
    }, generates);
  const asList = (properties: Rules) => ({
    $$root: true,
    type: "array",
    items: { type: "object", strict, properties },
  });
  // Without fields no rule names the key, though the handler needs it.
  const plainKey: Describe = (host) =>
    objectOf(fieldsSetting(host) ? [] : [{ name: "_id", shape: keyword("unknown") }]);
  const anyKeys: Describe = () => withOtherKeys(objectOf([]), keyword("any"));

  const flag = optional("boolean");
  const actions = {
    find: { ...params(undefined), params: findRules, handler: gives(many) },
    count: { ...params(undefined), params: filtering, handler: gives(() => number) },
    list: {
      ...params(undefined),
      params: { page: wholeNumber, pageSize: wholeNumber, ...listing },
      handler: gives((host) => pageOf(entityOf(host))),
    },
    get: { ...keyed(), params: shaping, handler: gives(entityOf, plainKey) },
    resolve: {
      ...keyed((rule) => [{ type: "array", items: rule }, rule]),
      params: { ...shaping, mapping: flag, throwIfNotExist: flag, reorderResult: flag },
      handler: gives(resolved, plainKey),
    },
    create: { ...generated("create"), handler: gives(entityOf, anyKeys) },
    createMany: { ...generated("create", asList), handler: gives(many, () => arrayOf(keyword("object"))) },
    update: { ...generated("update"), handler: gives(entityOf, anyKeys) },
    replace: { ...generated("replace"), handler: gives(entityOf, anyKeys) },
    remove: { ...keyed(), params: {}, handler: gives(givenId, plainKey) },
  };
  const visibility = options.get("actionVisibility");
  const enabled = Object.entries(actions)
    .filter(([key]) => !options.isOff("createActions") && !options.isOff("createActions", key))
    .map(([key, action]) => [key, { ...action, visibility: visibility && new Part(() => visibility) }]);

  optionsOfMixins.set(mixin, options);
  return schemaAt(mixin, { actions: Object.fromEntries(enabled), methods });
}

/** The options of each call of the factory, from which its events follow once the service has a name. */
export const optionsOfMixins = new WeakMap<Value, DatabaseOptions>();

const methods = {
  findEntities: gives(many),
  // A miss is `undefined` in some adapters and `null` in others.
  findEntity: gives((host) => unionOf([oneOrNone(host), keyword("undefined")])),
  streamEntities: gives((host) => globalType("AsyncIterable", entityOf(host))),
  countEntities: gives(() => number),
  resolveEntities: gives(resolved),
  createEntity: gives(entityOf),
  // Entities only under the option `returnEntities`.
  createEntities: gives((host) => unionOf([many(host), storedIds(host)])),
  updateEntity: gives(entityOf),
  updateEntities: gives(many),
  replaceEntity: gives(entityOf),
  removeEntity: gives((host) => storedShape(primaryKey(columnsOf(host)))),
  removeEntities: gives(storedIds),
  clearEntities: gives(() => number),
};
