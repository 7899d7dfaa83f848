import { constrained } from "../../contracts/constraints";
import type { Doc, Field, ObjectShape, Shape } from "../../contracts/shape";
import {
  arrayOf,
  globalType,
  keyword,
  literal,
  objectOf,
  optionalField,
  recordOf,
  unionOf,
  withOtherKeys,
} from "../../contracts/shape-builders";
import { isKeyword, membersOf } from "../../contracts/shape-queries";
import type { Origin, Value } from "../../evaluate/value";
import { isExactly, own } from "../../evaluate/value-queries";
import { ts } from "../../load/compiler";
import { heldBy, isMethodCall, outermost, unwrap } from "../../load/syntax";
import { demandedBy, madeBy, type ZodCall, zodCallOf } from "./calls";

/** What a caller sends, or what a handler gets. */
export type Side = "input" | "output";

/** One side of a schema. */
export interface ZodPart {
  shape: Shape;
  /** As an object's field, its key may be absent. */
  isOptional: boolean;
  /** Of an object schema. */
  fields?: Map<string, ZodField>;
  default?: Field["default"];
  /** It changes the value, so that later checks say nothing of what is sent. */
  isRewritten?: boolean;
}

interface ZodField {
  part: ZodPart;
  /** The property that declares it. */
  node: ts.Node;
}

/** What the reader needs from above. */
export interface ZodHost {
  /** The side of the schema that an expression gives, by its type. */
  ask(origin: Origin): ZodPart | undefined;
  docOf(node: ts.Node): Doc | undefined;
}

const required = (shape: Shape): ZodPart => ({ shape, isOptional: false });
const mostParts = 5000;

/**
 * Reads Zod schemas from the calls that build them. Zod's own types do that through several mapped types, which
 * costs more than all else in a run. Only a part that needs a type is asked of the host: a transform, `custom`,
 * a brand, a cast, and what differs between Zod's versions.
 */
export class ZodReader {
  /** The property that declares each field read so far. */
  readonly declarations = new Map<Field, ts.Node>();
  private readonly open = new Set<Value>();
  private parts = 0;

  constructor(
    private readonly side: Side,
    private readonly host: ZodHost,
  ) {}

  /** `written` is the expression that leads to the value, which may hold a cast. */
  read(value: Value, written?: Origin): ZodPart | undefined {
    const retyped = [written, value].map((origin) => origin && retypedAt(origin)).find(Boolean);
    const stated = retyped && this.host.ask(retyped);
    if (stated && !isKeyword(stated.shape, "any", "unknown")) return stated;
    if (this.open.has(value) || ++this.parts > mostParts) return undefined;
    this.open.add(value);
    const part = this.fromCalls(value);
    this.open.delete(value);
    return part ?? this.host.ask(value.kind === "external" ? value : (written ?? value));
  }

  /** The fields of `{ id: z.string(), ...other.shape }`, or of `other.shape`. */
  fieldsIn(value: Value | undefined): Map<string, ZodField> | undefined {
    if (value?.kind === "external")
      return value.key === "shape" && value.parent ? this.read(value.parent)?.fields : undefined;
    if (value?.kind !== "object" || value.instanceOf || retypedAt(value)) return undefined;
    const spreads = value.gaps.map((gap) => (gap === value ? undefined : this.fieldsIn(gap)));
    if (!spreads.every((each) => each !== undefined)) return undefined;
    const fields = new Map(spreads.flatMap((each) => [...each]));
    for (const [name, { node, scope, value: schema }] of value.members) {
      const expression = heldBy(node);
      // The evaluator does not keep the order of a key and a spread that also has it.
      const part =
        expression && !fields.has(name) ? this.read(schema, { node: expression, scope }) : undefined;
      if (!part) return undefined;
      fields.set(name, { part, node });
    }
    return fields;
  }

  objectWith(fields: Map<string, ZodField> | undefined): (ZodPart & { shape: ObjectShape }) | undefined {
    if (!fields?.size) return undefined;
    const list = [...fields].map(([name, { part, node }]): Field => {
      const doc = this.host.docOf(node);
      const field = {
        name,
        shape: part.shape,
        ...(doc && { doc }),
        ...(part.default !== undefined && { default: part.default }),
      };
      const finished = part.isOptional ? optionalField(field) : field;
      this.declarations.set(finished, node);
      return finished;
    });
    return { shape: objectOf(list), isOptional: false, fields };
  }

  private fromCalls(value: Value): ZodPart | undefined {
    if (value.kind === "external" && !value.args)
      return value.parent && this.fieldsIn(value.parent)?.get(value.key ?? "")?.part;
    const call = zodCallOf(value);
    const { node } = value;
    if (!call || !ts.isCallExpression(node) || node.typeArguments?.[call.name === "brand" ? 1 : 0])
      return undefined;
    const isMethod = isMethodCall(node) && call.args.length === node.arguments.length;
    const receiver = isMethod ? node.expression.expression : node.arguments[0];
    const inner = call.subject && this.read(call.subject, receiver && { node: receiver, scope: value.scope });
    return call.subject ? inner && this.changed(inner, call) : this.made(call);
  }

  private made({ name, args: [first, second] }: ZodCall): ZodPart | undefined {
    const simple = madeBy(name);
    if (simple)
      return own(first, "coerce")
        ? undefined
        : required(first?.kind === "object" ? keywordAlone(simple) : simple);
    if (/^(?:object|strictObject)$/.test(name)) return this.objectWith(this.fieldsIn(first));
    if (name === "looseObject") return this.opened(this.objectWith(this.fieldsIn(first)));
    if (name === "literal" || name === "enum") {
      const values =
        first && (name === "enum" ? constantsIn(first) : constantsIn({ ...first, items: [first] }));
      return values && required(unionOf(values.map(literal)));
    }
    if (name === "record" && second && first) {
      const [key, entry] = [this.read(first), this.read(second)];
      return key && entry && isKeyword(key.shape, "string") ? required(recordOf(entry.shape)) : undefined;
    }
    const list = name === "discriminatedUnion" ? second : first;
    if (!/^(?:union|discriminatedUnion|tuple)$/.test(name) || list?.kind !== "array" || list.gaps.length > 0)
      return undefined;
    const members = list.items.map((item) => this.read(item));
    if (members.length === 0 || !members.every((each) => each !== undefined)) return undefined;
    if (name !== "tuple") return either(members);
    return second || members.some(({ isOptional }) => isOptional)
      ? undefined
      : required({ kind: "tuple", elements: members.map(({ shape }) => ({ shape })) });
  }

  private changed(inner: ZodPart, call: ZodCall): ZodPart | undefined {
    const {
      name,
      args: [first],
    } = call;
    const { shape } = inner;
    const isInput = this.side === "input";
    const demanded = demandedBy(call, shape);
    if (demanded)
      return isInput && !inner.isRewritten ? { ...inner, shape: constrained(shape, demanded) } : inner;
    if (/^(?:trim|toLowerCase|toUpperCase|normalize)$/.test(name)) return { ...inner, isRewritten: true };
    if (name === "array") return required(arrayOf(shape));
    if (name === "optional" || name === "nullish")
      return optional(name === "nullish" ? nullable(inner) : inner);
    if (name === "nullable") return nullable(inner);
    if (name === "default") {
      const [usual] = (first && constantsIn({ ...first, items: [first] })) ?? [];
      return isInput ? { ...optional(inner), default: usual } : required(defined(shape));
    }
    if (name === "or") {
      const other = first && this.read(first);
      return other && either([inner, other]);
    }
    // A refinement may be a type guard, which narrows what the handler gets.
    if (name === "refine") return isInput ? inner : undefined;
    if (/^(?:transform|pipe|brand)$/.test(name))
      return isInput ? { ...inner, fields: undefined, isRewritten: true } : undefined;
    return inner.fields && this.reshaped(inner.fields, call);
  }

  private reshaped(fields: Map<string, ZodField>, { name, args: [first] }: ZodCall): ZodPart | undefined {
    if (name === "passthrough" || name === "loose") return this.opened(this.objectWith(fields));
    if (name === "strip") return this.objectWith(fields);
    if (/^(?:extend|safeExtend|merge)$/.test(name)) {
      const added = name === "merge" ? first && this.read(first)?.fields : this.fieldsIn(first);
      // As in Zod's type, a field that is replaced moves to the end.
      return added && this.objectWith(new Map([...[...fields].filter(([key]) => !added.has(key)), ...added]));
    }
    if (!/^(?:pick|omit|partial)$/.test(name)) return undefined;
    const mask = first?.kind === "object" && first.gaps.length === 0 ? [...first.members] : undefined;
    if (first && !mask?.every(([, { value }]) => isExactly(value, true))) return undefined;
    const isMarked = (key: string) => !mask || mask.some(([each]) => each === key);
    const entries = [...fields].flatMap(([key, field]): [string, ZodField][] => {
      if (name === "partial")
        return [[key, isMarked(key) ? { ...field, part: optional(field.part) } : field]];
      return isMarked(key) === (name === "pick") ? [[key, field]] : [];
    });
    return this.objectWith(new Map(entries));
  }

  /** Zod 3 and 4 spell the other keys differently for the handler. */
  private opened(object: (ZodPart & { shape: ObjectShape }) | undefined): ZodPart | undefined {
    return object && this.side === "input"
      ? required(withOtherKeys(object.shape, keyword("unknown")))
      : undefined;
  }
}

const keywordAlone = (shape: Shape) =>
  shape.kind === "keyword" && shape.constraints?.format ? keyword(shape.name) : shape;

const optional = (part: ZodPart): ZodPart => ({
  shape: unionOf([part.shape, keyword("undefined")]),
  isOptional: true,
  default: part.default,
});

const nullable = (part: ZodPart): ZodPart => ({
  ...part,
  shape: unionOf([part.shape, keyword("null")]),
  fields: undefined,
});

const either = (parts: ZodPart[]): ZodPart => ({
  shape: unionOf(parts.map(({ shape }) => shape)),
  isOptional: parts.some(({ isOptional }) => isOptional),
});

/** Without `undefined`, which may also lie inside a type that the host gave. */
function defined(shape: Shape): Shape {
  const members = membersOf(shape).filter((each) => !isKeyword(each, "undefined"));
  return unionOf(
    members.map((each) =>
      each.kind === "global" && each.name !== "Date"
        ? globalType("Exclude", each, keyword("undefined"))
        : each,
    ),
  );
}

/** A list's values, where their types are those literals too: not an enum's members, nor a list typed as `string[]`. */
function constantsIn(
  list: Pick<Value, "node"> & { items?: Value[]; gaps?: Value[] },
): (string | number | boolean)[] | undefined {
  const outer = outermost(list.node);
  const isExact = ts.isAssertionExpression(outer)
    ? ts.isConstTypeReference(outer.type)
    : ts.isCallExpression(outer.parent);
  const values = (list.items ?? []).flatMap((item) =>
    item.kind === "primitive" && item.value != null && !ts.findAncestor(item.node, ts.isEnumDeclaration)
      ? item.value
      : [],
  );
  return isExact && !list.gaps?.length && values.length > 0 && values.length === list.items?.length
    ? values
    : undefined;
}

/** Where a cast or an annotation gives an expression another type than its value has. */
function retypedAt({ node, scope }: Origin): Origin | undefined {
  if (!ts.isExpression(node) || !node.parent) return undefined;
  const outer = outermost(node);
  const { parent } = outer;
  if (ts.isVariableDeclaration(parent) && parent.type) return { node: parent.name, scope };
  const maker = ts.isReturnStatement(parent) || ts.isArrowFunction(parent) ? scope?.frame : undefined;
  if (maker && ts.isFunctionLike(maker.node) && maker.node.type) return maker.call;
  for (let each = outer; each !== unwrap(each as ts.Expression); each = (each as ts.AsExpression).expression)
    if (ts.isAssertionExpression(each) && !ts.isConstTypeReference(each.type)) return { node: outer, scope };
  return undefined;
}
