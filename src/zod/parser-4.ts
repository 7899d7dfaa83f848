import type { Outcome, Parser } from "../params/parser";
import type { AnyZod } from "./dialect";

const definition = (schema: AnyZod) => schema._zod.def;

function partsOf(node: AnyZod): unknown[] {
  // Data only: the getter behind a default value would run the user's function.
  const members = Object.values(Object.getOwnPropertyDescriptors(definition(node))).map(({ value }) => value);
  const inner =
    definition(node).type === "lazy" ? [node._zod.innerType] : Object.values(definition(node).shape ?? {});
  return [...members, ...inner];
}

/** Each schema and check inside `root`. Nothing where there is no end, as with a getter that makes a new one each time. */
function allParts(root: AnyZod): AnyZod[] | undefined {
  const nodes = new Set([root]);
  for (const node of nodes) {
    if (nodes.size > 10_000) return undefined;
    for (const part of partsOf(node).flat() as AnyZod[]) if (part?._zod) nodes.add(part);
  }
  return [...nodes];
}

function mayWait(node: AnyZod): boolean {
  const { type, check, transform } = definition(node);
  return ["custom", "transform", "promise"].includes(type) || check === "custom" || transform !== undefined;
}

/** A default counts, since only running it would tell a function from a constant. */
function hasCallback(node: AnyZod): boolean {
  const { type, check, fn } = definition(node);
  return ["catch", "default", "prefault"].includes(type) || check === "overwrite" || fn !== undefined;
}

/**
 * Words raw issues by the configuration of the user's copy of Zod. We may have built the root with another, as
 * in an ES module, so a blank twin of one of their own schemas reports them.
 */
function wording(root: AnyZod): (issues: unknown[]) => Outcome {
  const leaf = (node: AnyZod, depth: number): AnyZod => {
    const inner = depth < 8 && (partsOf(node).flat() as AnyZod[]).find((part) => part?._zod?.run);
    return inner ? leaf(inner, depth + 1) : node;
  };
  const model = leaf(root, 0);
  const twin = new model._zod.constr(definition(model));
  return (issues) => {
    twin._zod.run = () => ({ value: undefined, issues });
    return { issues: twin["~standard"].validate(undefined).issues };
  };
}

/** Zod's own entry points either throw at the first promise or always make one; its core does neither. */
function coreParser(schema: AnyZod, async: boolean): Parser {
  const word = wording(schema);
  const finish = ({ value, issues }: AnyZod): Outcome => (issues.length === 0 ? { value } : word(issues));
  return (value) => {
    const result = schema._zod.run({ value, issues: [] }, { async });
    return result instanceof Promise ? result.then(finish) : finish(result);
  };
}

export function zod4Parser(schema: AnyZod): Parser {
  const parts = allParts(schema);
  if (!parts || parts.some(mayWait)) return coreParser(schema, true);
  // The versions that can compile share one configuration among their copies.
  const { compile, config, safeParse } = require("zod/v4/core");
  // Compiled schemas parse bad input a second time to explain it, which no callback may notice.
  if (!compile || config().jitless || parts.some(hasCallback)) return coreParser(schema, false);
  const compiled = compile(schema);
  const parse = compiled.safeParse?.bind(compiled) ?? ((value: unknown) => safeParse(compiled, value));
  return (value) => {
    const result = parse(value);
    return result.success ? { value: result.data } : { issues: result.error.issues };
  };
}
