import { boundsFor, constrained, patternIn } from "../../contracts/constraints";
import type { Constraints, Keyword, Shape } from "../../contracts/shape";
import { globalType, keyword } from "../../contracts/shape-builders";
import type { Value } from "../../evaluate/value";
import { ts } from "../../load/compiler";
import { isZodValue } from "./values";

/** One call in a Zod chain. `z.optional(x)` and `x.optional()` are the same: `optional`, of `x`, with no arguments. */
export interface ZodCall {
  name: string;
  /** The schema that it works on; nothing for one that makes a schema, such as `z.string()`. */
  subject: Value | undefined;
  args: Value[];
}

/** Zod's own functions that take a schema first, as its methods take `this`. zod/mini has only these. */
const wrappers = /^(?:optional|nullable|nullish|array|_default|extend|safeExtend|merge|pick|omit|partial)$/;

export function zodCallOf(value: Value): ZodCall | undefined {
  if (value.kind !== "external" || !isZodValue(value) || !value.args || !value.parent) return undefined;
  const { parent: callee, args } = value;
  if (callee.parent?.path.includes("(")) return { name: callee.key ?? "", subject: callee.parent, args };
  const name = callee.path.replace(/^z\./, "");
  return wrappers.test(name)
    ? { name: name.replace("_", ""), subject: args[0], args: args.slice(1) }
    : { name, subject: undefined, args };
}

/** Makers of strings and of numbers, which are also methods that check for the same. */
const formats: Record<string, string | undefined> = {
  ...Object.fromEntries(
    "guid cuid cuid2 ulid nanoid emoji base64 base64url jwt e164 cidrv4 cidrv6 ip cidr time duration"
      .split(" ")
      .map((name) => [name, undefined]),
  ),
  email: "email",
  url: "uri",
  uuid: "uuid",
  uuidv4: "uuid",
  uuidv7: "uuid",
  ipv4: "ipv4",
  ipv6: "ipv6",
  datetime: "date-time",
  date: "date",
};

export function madeBy(name: string): Shape | undefined {
  if (name === "date") return globalType("Date");
  if (/^(?:string|number|boolean|bigint|null)$/.test(name)) return keyword(name as Keyword);
  if (/^u?int(?:32)?$/.test(name)) return constrained(keyword("number"), { isInteger: true });
  const format = name.replace(/^iso\./, "");
  return Object.hasOwn(formats, format)
    ? constrained(keyword("string"), { format: formats[format] })
    : undefined;
}

/** Methods that leave the type as it is, and demand nothing that we keep. */
const others =
  /^(?:describe|meta|strict|finite|safe|multipleOf|step|includes|startsWith|endsWith|lowercase|uppercase|superRefine)$/;

/** What a method demands of a shape whose type it leaves as it is. Nothing for any other method. */
export function demandedBy({ name, args: [first] }: ZodCall, shape: Shape): Constraints | undefined {
  const bound = first?.kind === "primitive" && typeof first.value === "number" ? first.value : undefined;
  switch (name) {
    case "min":
    case "gte":
      return boundsFor(shape, bound, undefined);
    case "max":
    case "lte":
      return boundsFor(shape, undefined, bound);
    case "length":
      return boundsFor(shape, bound, bound);
    case "gt":
    case "positive":
      return { exclusiveMinimum: name === "gt" ? bound : 0 };
    case "lt":
    case "negative":
      return { exclusiveMaximum: name === "lt" ? bound : 0 };
    case "nonnegative":
      return { minimum: 0 };
    case "nonpositive":
      return { maximum: 0 };
    case "int":
      return { isInteger: true };
    case "regex":
      return {
        pattern: first && ts.isRegularExpressionLiteral(first.node) ? patternIn(first.node.text) : undefined,
      };
    // Zod 3 types such a list as a tuple.
    case "nonempty":
      return shape.kind === "array" ? undefined : boundsFor(shape, 1, undefined);
    default:
      // With options, a format may admit more than its name says, such as a time with no zone.
      return Object.hasOwn(formats, name)
        ? { format: first?.kind === "object" ? undefined : formats[name] }
        : others.test(name)
          ? {}
          : undefined;
  }
}
