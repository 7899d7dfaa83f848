import type { Choices } from "../../contracts/model";
import type { Field } from "../../contracts/shape";
import { arrayOf, keyword, objectOf, optionalField, recordOf, unionOf } from "../../contracts/shape-builders";
import { mergeDefaults } from "../../evaluate/deep-merge";
import type { External, ObjectValue } from "../../evaluate/value";
import { isNullish, own } from "../../evaluate/value-queries";
import { readValidatorSchema } from "../../validators/fastest";
import type { BuiltinHost } from "../builtin";
import { databaseMixin, findRules, many, manyWritten, populating, refinements, storedIds } from "./database";
import { databaseEntities } from "./database-entity";
import { columnsOf, writingRules } from "./database-fields";
import { deepQueryMarker } from "./deep-query";
import {
  boolean,
  fieldsOf,
  flagIs,
  nothing,
  number,
  optionalFields,
  overload,
  string,
  unknown,
} from "./parts";
import { chooses, type Describe, gives, optional, Part, schemaAt } from "./schema";

export function deepQueryMixin(mixin: External): ObjectValue {
  return schemaAt(mixin, { methods: { [deepQueryMarker]: true } });
}

/** What the methods behind `find` read. The actions that moleculer-accounts adds pass it on unvalidated. */
function finding(host: BuiltinHost): Field[] {
  const { shape } = readValidatorSchema(findRules);
  const finer = refinements(host);
  return (shape.kind === "object" ? shape.fields : []).map((field) =>
    optionalField(finer.find(({ name }) => name === field.name) ?? field),
  );
}

const updates: Describe = (host) => {
  const rules = writingRules(columnsOf(host), { operation: "update", strict: false, converts: true });
  return arrayOf(readValidatorSchema(rules).shape);
};

const byProperty: Describe = (host) => {
  const id = unionOf([string, number]);
  return objectOf([
    ...fieldsOf({ id: unionOf([id, arrayOf(id)]), queryKey: string }),
    ...optionalFields({
      mapping: boolean,
      mappingMulti: boolean,
      mappingField: string,
      throwIfNotExist: boolean,
    }),
    ...finding(host),
  ]);
};

const mappingRules = {
  mapping: optional("string"),
  mappingMulti: optional("boolean"),
  mappingField: optional("string"),
};

const listOrMap: Describe = (host) =>
  unionOf([many(host), ...(mapping(host).overloads ?? []).map(({ result }) => result)]);

/** `mapping` names the field by which `find` keys its result. `mappingField` keeps one field of each entity. */
function mapping(host: BuiltinHost): Choices {
  const key = { name: "mapping", shape: string };
  const whole = optionalFields({ mappingField: nothing });
  return {
    ...databaseEntities.population(host),
    overloads: [
      overload(optionalFields({ mapping: nothing }), many(host)),
      overload([key, flagIs("mappingMulti", false), ...whole], recordOf(databaseEntities.any(host))),
      overload([key, flagIs("mappingMulti", true), ...whole], recordOf(many(host))),
      overload([key, flagIs("mappingMulti", true)], recordOf(arrayOf(unknown))),
      overload([key], recordOf(unknown)),
    ],
  };
}

/** `DatabaseMixin(knexConfig, options)`: @moleculer/database without its cache, and with further actions. */
export function accountsMixin(mixin: External): ObjectValue {
  const given = mixin.args?.[1];
  const defaults = schemaAt(mixin, isNullish(own(given, "cache")) ? { cache: { enabled: false } } : {});
  const database = databaseMixin(mixin, mergeDefaults(given, defaults), true);
  const found: Describe = (host) => unionOf([databaseEntities.any(host), nothing, keyword("undefined")]);
  const selection: Describe = (host) =>
    objectOf(finding(host).filter(({ name }) => name === "query" || name === "scope"));
  return schemaAt(mixin, {
    mixins: [new Part(() => deepQueryMixin(mixin)), new Part(() => database)],
    actions: {
      ...(own(own(database, "actions"), "find") && {
        find: { params: mappingRules, handler: chooses(listOrMap, { choices: mapping }) },
      }),
      findOne: { handler: populating(found, (host) => objectOf(finding(host))) },
      updateMany: { handler: gives(manyWritten, updates) },
      removeMany: { handler: gives(storedIds, selection) },
      removeAllEntities: { handler: gives(() => number) },
      populateByProp: { handler: gives(() => recordOf(unknown), byProperty) },
    },
    methods: { rawQuery: gives(() => arrayOf(recordOf(unknown))) },
  });
}
