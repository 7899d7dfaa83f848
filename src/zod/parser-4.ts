import type { Outcome, Parser } from "../params/parser";
import type { AnyZod } from "./dialect";

const definition = (schema: AnyZod) => schema._zod.def;

function partsOf(node: AnyZod): unknown[] {
  if (definition(node).type === "lazy") return [node._zod.innerType];
  // Data only: the getter behind a default value would run the user's function.
  const members = Object.values(Object.getOwnPropertyDescriptors(definition(node))).map(({ value }) => value);
  return [...members, ...Object.values(definition(node).shape ?? {})];
}

/** Whether any schema or check inside `root` passes the test. */
function somePart(root: AnyZod, test: (node: AnyZod) => boolean): boolean {
  const nodes = new Set([root]);
  for (const node of nodes) {
    // A getter or `z.lazy` that builds a new schema each time has no end.
    if (nodes.size > 10_000 || test(node)) return true;
    for (const part of partsOf(node).flat() as AnyZod[]) if (part?._zod) nodes.add(part);
  }
  return false;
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
  const { util, config } = require("zod/v4").core;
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
  const { compile, config, safeParse } = require("zod/v4").core;
  // Compiled schemas parse bad input a second time to explain it, which no callback may notice.
  const canCompile = compile && !config().jitless && !somePart(schema, hasCallback);
  const fastest = canCompile ? compile(schema) : schema;
  const parse = fastest.safeParse?.bind(fastest) ?? ((value: unknown) => safeParse(fastest, value));
  return (value) => {
    const result = parse(value);
    return result.success ? { value: result.data } : { issues: result.error.issues };
  };
}

export const zod4Parser = (schema: AnyZod): Parser =>
  somePart(schema, mayWait) ? flexibleParser(schema) : synchronousParser(schema);
