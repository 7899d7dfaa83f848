import type { Choices, Overload } from "../../contracts/model";
import type { Field, Shape } from "../../contracts/shape";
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
import { asObject } from "../../evaluate/value-builders";
import { isExactly, own } from "../../evaluate/value-queries";
import { readRule } from "../../validators/fastest";
import { isRecord } from "../../validators/fastest/rule";
import { addedRulesKey, type BuiltinHost, type BuiltinParams, paramsKey, type Rules } from "../builtin";
import type { ActionDefinition } from "../definitions";
import { completions } from "./completions";
import { databaseEntities, namesOf, storedShape } from "./database-entity";
import { columnsOf, fieldsSetting, primaryKey, type Writing, writingRules } from "./database-fields";
import { DatabaseOptions } from "./database-options";
import { deepNames, deepQuery, hasDeepQueries } from "./deep-query";
import { anyList, flagIs, nothing, number, oneId, overload, pageOf } from "./parts";
import {
  chooses,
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

const { any: entity, usual, population } = databaseEntities;
export const many: Describe = (host) => arrayOf(entity(host));
/** Writing takes no `populate`. */
export const manyWritten: Describe = (host) => arrayOf(usual(host));
const oneOrNone: Describe = (host) => unionOf([entity(host), nothing]);
const resolved: Describe = (host) =>
  unionOf([oneOrNone(host), arrayOf(oneOrNone(host)), recordOf(entity(host))]);

/** The action takes `throwIfNotExist` and `reorderResult` among its params, and the method among its options. */
const resolving =
  (isMethod: boolean) =>
  (host: BuiltinHost): Choices => {
    const { name } = primaryKey(columnsOf(host));
    const when = (id: Shape, result: Shape, flag?: Field): Overload => {
      const fields = [{ name, shape: id }, flagIs("mapping", false)];
      return flag && isMethod
        ? { ...overload(fields, result), options: objectOf([flag]) }
        : overload(flag ? [...fields, flag] : fields, result);
    };
    const overloads = [
      when(oneId, entity(host), flagIs("throwIfNotExist", true)),
      when(oneId, oneOrNone(host)),
      when(anyList, many(host), flagIs("reorderResult", false)),
      when(anyList, arrayOf(oneOrNone(host))),
      overload([flagIs("mapping", true)], recordOf(entity(host))),
    ];
    return { ...population(host), overloads };
  };

export const populating = (result: Describe, takes?: Describe) =>
  chooses(result, { choices: population, ...(takes && { takes }) });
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

const restPaths: Record<string, string> = {
  find: "GET /all",
  count: "GET /count",
  list: "GET /",
  get: "GET /:id",
  create: "POST /",
  update: "PATCH /:id",
  replace: "PUT /:id",
  remove: "DELETE /:id",
};

/** The name that the mixin's `merged` hook puts in place of `:id` in an action's `rest`, where it does. */
export function restKeyOf({ key, service }: ActionDefinition): string | undefined {
  const fields = own(service.settings, "fields");
  if (
    !fields ||
    !restPaths[key]?.endsWith(":id") ||
    !service.schemas.some((each) => optionsOfMixins.has(each))
  )
    return undefined;
  return (
    [...asObject(fields).members].find(([, { value }]) => isExactly(own(value, "primaryKey"), true))?.[0] ??
    "_id"
  );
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
        const additions = [addedRulesKey, ...(addsParams ? ["additionalParams"] : [])]
          .flatMap((key) => own(action, key) ?? [])
          .map((more) => toPlain(more))
          .filter(isRecord);
        return additions.length > 0 ? Object.assign({ ...rules }, ...additions) : rules;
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
    find: { ...params(undefined), params: findRules, handler: populating(many) },
    count: { ...params(undefined), params: filtering, handler: gives(() => number) },
    list: {
      ...params(undefined),
      params: { page: wholeNumber, pageSize: wholeNumber, ...listing },
      handler: populating((host) => pageOf(entity(host))),
    },
    get: {
      ...keyed(),
      params: shaping,
      handler: chooses(entity, { takes: plainKey, choices: population, entities: databaseEntities }),
    },
    resolve: {
      ...keyed((rule) => [{ type: "array", items: rule }, rule]),
      params: { ...shaping, mapping: flag, throwIfNotExist: flag, reorderResult: flag },
      handler: chooses(resolved, { takes: plainKey, choices: resolving(false), entities: databaseEntities }),
    },
    create: { ...generated("create"), handler: gives(usual, anyKeys) },
    createMany: {
      ...generated("create", asList),
      handler: gives(manyWritten, () => arrayOf(keyword("object"))),
    },
    update: { ...generated("update"), handler: gives(usual, anyKeys) },
    replace: { ...generated("replace"), handler: gives(usual, anyKeys) },
    remove: { ...keyed(), params: {}, handler: gives(givenId, plainKey) },
  };
  const visibility = options.get("actionVisibility");
  const enabled = Object.entries(actions)
    .filter(([key]) => !options.isOff("createActions") && !options.isOff("createActions", key))
    .map(([key, action]) => [
      key,
      {
        ...action,
        rest: options.isOff("rest") ? undefined : restPaths[key],
        visibility: visibility && new Part(() => visibility),
      },
    ]);

  optionsOfMixins.set(mixin, options);
  return schemaAt(mixin, { actions: Object.fromEntries(enabled), methods });
}

/** The options of each call of the factory, from which its events follow once the service has a name. */
export const optionsOfMixins = new WeakMap<Value, DatabaseOptions>();

const methods = {
  findEntities: populating(many),
  // A miss is `undefined` in some adapters and `null` in others.
  findEntity: populating((host) => unionOf([oneOrNone(host), keyword("undefined")])),
  streamEntities: gives((host) => globalType("AsyncIterable", entity(host))),
  countEntities: gives(() => number),
  resolveEntities: chooses(resolved, { choices: resolving(true) }),
  createEntity: gives(usual),
  // Entities only under the option `returnEntities`.
  createEntities: chooses((host) => unionOf([manyWritten(host), storedIds(host)]), {
    choices: (host) => ({
      overloads: [true, false].map((isOn) => ({
        params: keyword("unknown"),
        options: objectOf([flagIs("returnEntities", isOn)]),
        result: (isOn ? manyWritten : storedIds)(host),
      })),
    }),
  }),
  updateEntity: gives(usual),
  updateEntities: gives(manyWritten),
  replaceEntity: gives(usual),
  removeEntity: gives((host) => storedShape(primaryKey(columnsOf(host)))),
  removeEntities: gives(storedIds),
  clearEntities: gives(() => number),
};
