import createContext from "validate-fields";
import type { Flat, StandardSchema } from "./standard-schema";

type Side = "input" | "output";

/** `uint` and `uint(1,10)` are both `uint`. */
type Tag<Rule> = Rule extends `${infer Name}(${string})` ? Name : Rule;

/** `cat, dog` gives `"cat" | "dog"`. */
type Choices<List> = List extends `${infer First},${infer Rest}`
  ? Choices<First> | Choices<Rest>
  : List extends ` ${infer Trimmed}` | `${infer Trimmed} `
    ? Choices<Trimmed>
    : List;

/** The rules that take a string and hand on something else. */
type Converted<Output, View> = View extends "input" ? string : Output;

type Value<Rule, View extends Side> = Rule extends `in(${infer List})`
  ? Choices<List>
  : Tag<Rule> extends StringConstructor | RegExp | "string" | "email" | "id" | "hex" | "base64"
    ? string
    : Tag<Rule> extends NumberConstructor | "number" | "int" | "uint" | "numberIn"
      ? number
      : Rule extends BooleanConstructor
        ? boolean
        : Rule extends DateConstructor
          ? Converted<Date, View>
          : Rule extends `numeric${string}`
            ? Converted<number, View>
            : Rule extends readonly [infer Item]
              ? Value<Item, View>[]
              : Rule extends Record<string, unknown>
                ? Fields<Rule, View>
                : unknown;

/** `age?` is optional. So is `role="guest"` for the caller, while the handler always has it. */
type Name<Key> = Key extends `${infer Head}=${string}` ? Head : Key extends `${infer Head}?` ? Head : Key;
type OptionalKey<View> = View extends "input" ? `${string}?` | `${string}=${string}` : `${string}?`;

type Fields<Rules, View extends Side> = Flat<
  {
    -readonly [Key in keyof Rules as Key extends OptionalKey<View> ? never : Name<Key>]: Value<
      Rules[Key],
      View
    >;
  } & {
    -readonly [Key in keyof Rules as Key extends OptionalKey<View> ? Name<Key> : never]?: Value<
      Rules[Key],
      View
    >;
  }
>;

const context = createContext();

/** A validate-fields definition as a Standard Schema. */
export function fields<const Rules extends Record<string, unknown>>(
  rules: Rules,
): StandardSchema<Fields<Rules, "input">, Fields<Rules, "output">> {
  const parsed = context.parse(rules);
  return {
    "~standard": {
      version: 1,
      vendor: "validate-fields",
      validate(given) {
        // The package converts in place, and a local caller still holds the object.
        const value = structuredClone(given);
        if (parsed.validate(value)) return { value: value as Fields<Rules, "output"> };
        return { issues: [{ message: parsed.lastErrorMessage, path: parsed.lastErrorPath.split(".") }] };
      },
    },
  };
}
