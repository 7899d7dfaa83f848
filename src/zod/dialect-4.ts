import type { Outcome, Parser } from "../params/parser";
import type { AnyZod, Dialect } from "./dialect";
import { somePart } from "./some-part";

const library = () => require("zod/v4");
const definition = (schema: AnyZod) => schema._zod.def;

function copy(schema: AnyZod, changes: object) {
  // By descriptors, because a definition's getters must stay lazy.
  const descriptors = Object.getOwnPropertyDescriptors(definition(schema));
  const changed = Object.defineProperties(
    {},
    { ...descriptors, ...Object.getOwnPropertyDescriptors(changes) },
  );
  return new schema._zod.constr(changed);
}

function partsOf(node: AnyZod) {
  if (!node?._zod) return undefined;
  if (definition(node).type === "lazy") return [node._zod.innerType];
  // Data only: the getter behind a default value would run the user's function.
  const members = Object.values(Object.getOwnPropertyDescriptors(definition(node))).map(({ value }) => value);
  return [...members, ...Object.values(definition(node).shape ?? {})];
}

function mayWait(node: AnyZod): boolean {
  const { type, check, transform } = definition(node);
  return ["custom", "transform", "promise"].includes(type) || check === "custom" || transform !== undefined;
}

function hasCallback(node: AnyZod): boolean {
  const { type, check, fn } = definition(node);
  return type === "catch" || check === "overwrite" || fn !== undefined;
}

/** Zod's own entry points either throw at the first promise or always make one; its core does neither. */
function flexibleParser(schema: AnyZod): Parser {
  const { util, config } = library().core;
  return (value) => {
    const context = { async: true };
    const finish = ({ value, issues }: AnyZod): Outcome =>
      issues.length === 0
        ? { value }
        : { issues: issues.map((issue: unknown) => util.finalizeIssue(issue, context, config())) };
    const result = schema._zod.run({ value, issues: [] }, context);
    return result instanceof Promise ? result.then(finish) : finish(result);
  };
}

function synchronousParser(schema: AnyZod): Parser {
  const { compile, config, safeParse } = library().core;
  // Compiled schemas parse bad input a second time to explain it, which no callback may notice.
  const canCompile = compile && !config().jitless && !somePart(schema, partsOf, hasCallback);
  const fastest = canCompile ? compile(schema) : schema;
  const parse = fastest.safeParse?.bind(fastest) ?? ((value: unknown) => safeParse(fastest, value));
  return (value) => {
    const result = parse(value);
    return result.success ? { value: result.data } : { issues: result.error.issues };
  };
}

const withCheck = (schema: AnyZod, check: unknown) => schema.check(check);

export const zod4: Dialect = {
  library,
  definition,
  copy,
  kind: (schema) => definition(schema).type,
  withShape: (object, shape) => copy(object, { shape }),
  withElement: (array, element) => copy(array, { element }),
  withOtherKeys(object, rule) {
    const z = library();
    return copy(object, {
      catchall: { strip: undefined, strict: z.never(), passthrough: z.unknown() }[rule],
    });
  },
  required: (field) => library().nonoptional(field),
  refine: (schema, check, params) => withCheck(schema, library().refine(check, params)),
  superRefine: (schema, check) => withCheck(schema, library().superRefine(check)),
  parser: (schema) => (somePart(schema, partsOf, mayWait) ? flexibleParser : synchronousParser)(schema),
  jsonSchema(schema) {
    const options = { io: "input", unrepresentable: "any" };
    return schema.toJSONSchema?.(options) ?? library().toJSONSchema(schema, options);
  },
};
