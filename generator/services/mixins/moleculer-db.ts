import type { Choices } from "../../contracts/model";
import {
  arrayOf,
  keyword,
  objectOf,
  optionalField,
  recordOf,
  unionOf,
  withOtherKeys,
} from "../../contracts/shape-builders";
import type { External, Member, ObjectValue } from "../../evaluate/value";
import { member } from "../../evaluate/value-builders";
import { type BuiltinHost, paramsKey } from "../builtin";
import type { ServiceDefinition } from "../definitions";
import { completions } from "./completions";
import { changes, moleculerDbEntities, namesOf, newEntity } from "./moleculer-db-entity";
import {
  anyList,
  fieldsOf,
  flagIs,
  nothing,
  number,
  oneId,
  optionalFields,
  overload,
  pageOf,
  unknown,
} from "./parts";
import {
  chooses,
  type Describe,
  gives,
  knownParams,
  optional,
  schemaAt,
  textOrList,
  wholeNumber,
} from "./schema";

const shaping = { populate: textOrList, fields: textOrList, excludeFields: textOrList };
const filtering = {
  search: optional("string"),
  iSearch: optional("string"),
  searchFields: textOrList,
  query: [optional("object"), optional("string")],
};
const listing = { ...shaping, sort: optional("string"), ...filtering };

const entities = moleculerDbEntities;
const { any: entity, stored, population } = entities;
const many: Describe = (host) => arrayOf(entity(host));

const fetching = (host: BuiltinHost): Choices => ({
  ...population(host),
  overloads: [
    overload([{ name: "id", shape: oneId }, flagIs("mapping", false)], entity(host)),
    overload([{ name: "id", shape: anyList }, flagIs("mapping", false)], many(host)),
    overload([flagIs("mapping", true)], recordOf(entity(host))),
  ],
});

const inserting = (host: BuiltinHost): Choices => ({
  overloads: [
    overload([{ name: "entities", shape: anyList }], arrayOf(stored(host))),
    overload(optionalFields({ entities: nothing }), stored(host)),
  ],
});

const inserted: Describe = (host) =>
  objectOf(optionalFields({ entity: newEntity(host), entities: arrayOf(newEntity(host)) }));

/** Each action's handler, which is also the method of that name with a `_` before it. Only reading populates. */
const handlers = {
  find: chooses(many, { choices: population }),
  count: gives(() => number),
  list: chooses((host) => pageOf(entity(host)), { choices: population }),
  create: gives(stored, newEntity),
  insert: chooses((host) => unionOf([stored(host), arrayOf(stored(host))]), {
    takes: inserted,
    choices: inserting,
  }),
  get: chooses((host) => unionOf([entity(host), many(host), recordOf(entity(host))]), {
    choices: fetching,
    entities,
  }),
  update: gives(stored, changes),
  // The memory adapter and Sequelize's give a count; those for MongoDB give the document.
  remove: gives((host) => unionOf([stored(host), number])),
};

const paging = fieldsOf({ page: number, pageSize: number });

/** `_list` echoes the paging that it is given. Without any, the number of pages is `NaN`, which JSON makes `null`. */
const listMethod = chooses(
  (host) =>
    objectOf([
      ...fieldsOf({ rows: many(host), total: number }),
      ...paging.map(optionalField),
      ...fieldsOf({ totalPages: unionOf([number, nothing]) }),
    ]),
  { choices: (host) => ({ ...population(host), overloads: [overload(paging, pageOf(entity(host)))] }) },
);

/** It sends no payload, but projects send this event themselves too. */
export function moleculerDbEvents({ fullName }: ServiceDefinition, mixin: External): [string, Member][] {
  return [[`cache.clean.${fullName}`, member(gives(() => unknown).at(mixin))]];
}

export function moleculerDbMixin(mixin: External): ObjectValue {
  const named = { [paramsKey]: knownParams({ refine: (host) => completions(host, namesOf(host)) }) };
  return schemaAt(mixin, {
    actions: {
      find: {
        ...named,
        params: { ...listing, limit: wholeNumber, offset: wholeNumber },
        handler: handlers.find,
      },
      count: { ...named, params: filtering, handler: handlers.count },
      list: {
        rest: "GET /",
        ...named,
        params: { ...listing, page: wholeNumber, pageSize: wholeNumber },
        handler: handlers.list,
      },
      create: { rest: "POST /", handler: handlers.create },
      insert: {
        params: { entity: optional("object"), entities: optional("array") },
        handler: handlers.insert,
      },
      get: {
        rest: "GET /:id",
        ...named,
        params: {
          id: [{ type: "string" }, { type: "number" }, { type: "array" }],
          ...shaping,
          mapping: optional("boolean"),
        },
        handler: handlers.get,
      },
      update: { rest: "PUT /:id", params: { id: { type: "any" } }, handler: handlers.update },
      remove: { rest: "DELETE /:id", params: { id: { type: "any" } }, handler: handlers.remove },
    },
    methods: {
      ...Object.fromEntries(Object.entries(handlers).map(([key, handler]) => [`_${key}`, handler])),
      _list: listMethod,
      sanitizeParams: chooses(() => withOtherKeys(objectOf(paging), keyword("any")), { isSynchronous: true }),
    },
  });
}
