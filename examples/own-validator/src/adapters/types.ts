import validate from "validate-types";
import type { Flat, StandardSchema } from "./standard-schema";

type Constructor = abstract new (...args: never) => unknown;
type Accepted = Constructor | readonly Constructor[];

type Rule =
  | Accepted
  | {
      type: Accepted;
      required?: boolean;
      default?: unknown;
      validator?(field: { fieldValue: never }): boolean;
    };

type Instance<Type> = Type extends StringConstructor
  ? string
  : Type extends NumberConstructor
    ? number
    : Type extends BooleanConstructor
      ? boolean
      : Type extends ArrayConstructor
        ? unknown[]
        : Type extends ObjectConstructor
          ? object
          : Type extends Constructor
            ? InstanceType<Type>
            : never;

/** `String`, `[String, Number]`, or either under `type`. */
type Value<Given> = Given extends { type: infer Type }
  ? Value<Type>
  : Instance<Given extends readonly (infer Choice)[] ? Choice : Given>;

type Fields<Rules, Present> = Flat<
  { -readonly [Key in keyof Rules as Rules[Key] extends Present ? Key : never]: Value<Rules[Key]> } & {
    -readonly [Key in keyof Rules as Rules[Key] extends Present ? never : Key]?: Value<Rules[Key]>;
  }
>;

type Input<Rules> = Fields<Rules, { required: true; default?: undefined }>;
type Output<Rules> = Fields<Rules, { required: true } | { default: NonNullable<unknown> }>;

/** A validate-types schema as a Standard Schema. */
export function types<const Rules extends Record<string, Rule>>(
  rules: Rules,
): StandardSchema<Input<Rules>, Output<Rules>> {
  return {
    "~standard": {
      version: 1,
      vendor: "validate-types",
      validate(given) {
        const { hasErrors, errors, data } = validate(rules, given);
        if (!hasErrors) return { value: data as Output<Rules> };
        return { issues: errors.map(({ field, message }) => ({ message, path: [field] })) };
      },
    },
  };
}
