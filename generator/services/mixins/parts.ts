import type { Overload } from "../../contracts/model";
import type { Field, Shape } from "../../contracts/shape";
import { arrayOf, keyword, literal, objectOf, optionalField, unionOf } from "../../contracts/shape-builders";
import { typeNameOf } from "../../contracts/type-name";
import type { BuiltinHost } from "../builtin";

export const string = keyword("string");
export const number = keyword("number");
export const boolean = keyword("boolean");
export const unknown = keyword("unknown");
export const nothing = keyword("null");

export function fieldsOf(shapes: Record<string, Shape>): Field[] {
  return Object.entries(shapes).map(([name, shape]) => ({ name, shape }));
}

export function optionalFields(shapes: Record<string, Shape>): Field[] {
  return fieldsOf(shapes).map(optionalField);
}

export function pageOf(entity: Shape): Shape {
  return objectOf(
    fieldsOf({ rows: arrayOf(entity), total: number, page: number, pageSize: number, totalPages: number }),
  );
}

/** A type named after its service: `OrderItemsEntity`. It is declared first, because relations form cycles. */
export function declareFor(host: BuiltinHost, suffix: string, build: (self: Shape) => Shape): Shape {
  const node = host.service.node;
  const id = `${host.fullName} ${suffix} ${node.getSourceFile().fileName}:${node.pos}`;
  return declare(host, id, typeNameOf(host) + suffix, build);
}

export function declare(
  { declarations }: BuiltinHost,
  id: string,
  name: string,
  build: (self: Shape) => Shape,
  family?: string,
): Shape {
  if (!Object.hasOwn(declarations, id)) {
    const declaration = { name, shape: unknown as Shape, ...(family && { family }) };
    declarations[id] = declaration;
    declaration.shape = build({ kind: "reference", id });
  }
  return { kind: "reference", id };
}

export const oneId = unionOf([string, number]);
export const anyList: Shape = { kind: "array", element: unknown, readonly: true };

/** A flag that is on, or one that is off or left out, as a field of an overload's params. */
export function flagIs(name: string, isOn: boolean): Field {
  return isOn
    ? { name, shape: literal(true) }
    : optionalField({ name, shape: unionOf([literal(false), nothing]) });
}

export function overload(fields: Field[], result: Shape): Overload {
  return { params: objectOf(fields), result };
}
