import { arrayOf, objectOf, recordOf, unionOf } from "../../contracts/shape-builders";
import type { External, Member, ObjectValue } from "../../evaluate/value";
import { member } from "../../evaluate/value-builders";
import { paramsKey } from "../builtin";
import type { ServiceDefinition } from "../definitions";
import { completions } from "./completions";
import { changes, entityOf, namesOf, newEntity } from "./moleculer-db-entity";
import { number, optionalFields, pageOf, unknown } from "./parts";
import { type Describe, gives, knownParams, optional, schemaAt, textOrList, wholeNumber } from "./schema";

const shaping = { populate: textOrList, fields: textOrList, excludeFields: textOrList };
const filtering = {
  search: optional("string"),
  iSearch: optional("string"),
  searchFields: textOrList,
  query: [optional("object"), optional("string")],
};
const listing = { ...shaping, sort: optional("string"), ...filtering };

const many: Describe = (host) => arrayOf(entityOf(host));
const results = {
  find: many,
  count: () => number,
  list: (host) => pageOf(entityOf(host)),
  create: entityOf,
  insert: (host) => unionOf([entityOf(host), many(host)]),
  get: (host) => unionOf([entityOf(host), many(host), recordOf(entityOf(host))]),
  update: entityOf,
  // The memory adapter and Sequelize's give a count; those for MongoDB give the document.
  remove: (host) => unionOf([entityOf(host), number]),
} satisfies Record<string, Describe>;

const inserted: Describe = (host) =>
  objectOf(optionalFields({ entity: newEntity(host), entities: arrayOf(newEntity(host)) }));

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
        handler: gives(many),
      },
      count: { ...named, params: filtering, handler: gives(results.count) },
      list: {
        ...named,
        params: { ...listing, page: wholeNumber, pageSize: wholeNumber },
        handler: gives(results.list),
      },
      create: { handler: gives(results.create, newEntity) },
      insert: {
        params: { entity: optional("object"), entities: optional("array") },
        handler: gives(results.insert, inserted),
      },
      get: {
        ...named,
        params: {
          id: [{ type: "string" }, { type: "number" }, { type: "array" }],
          ...shaping,
          mapping: optional("boolean"),
        },
        handler: gives(results.get),
      },
      update: { params: { id: { type: "any" } }, handler: gives(results.update, changes) },
      remove: { params: { id: { type: "any" } }, handler: gives(results.remove) },
    },
    methods: Object.fromEntries(Object.entries(results).map(([key, result]) => [`_${key}`, gives(result)])),
  });
}
