import { setImmediate } from "node:timers/promises";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { setups } from "../support/brokers";
import { seeds } from "../support/oracles";

// A plan is `{ code, value }`: the text of a schema whose callbacks go through `count`, and values to give it.

const callers = [
  '$.refine(count(ID, HOW, (value) => value !== "bad"))',
  "$.transform(count(ID, HOW, (value) => [value]))",
  '$.superRefine(count(ID, HOW, (value, ctx) => void (value === "bb" && ctx.addIssue({ code: "custom", message: "bb" }))))',
  'z.preprocess(count(ID, HOW, (value) => (value === 1 ? "one" : value)), $)',
  '$.default(count(ID, "at once", () => "filled"))',
  '$.catch(count(ID, "at once", () => "caught"))',
  "z.lazy(() => $)",
  "$.optional()",
];
const manners = fc.constantFrom('"at once"', '"at once"', '"async"', '"by promise"');

const { plan: plans } = fc.letrec((tie) => ({
  plan: fc.oneof(
    { maxDepth: 4, depthSize: "large" },
    fc.constant({ code: "z.string()", value: fc.constantFrom("a", "bb", "bad", 1, undefined, null) }),
    {
      weight: 8,
      arbitrary: fc
        .tuple(tie("plan"), fc.constantFrom(...callers), manners, fc.nat(999))
        .map(([inner, caller, how, id]) => ({
          ...inner,
          code: caller
            .replace("ID", String(id))
            .replace("HOW", how)
            .replace("$", () => inner.code),
        })),
    },
    tie("plan").map(({ code, value }) => ({
      code: `z.array(${code})`,
      value: fc.array(value, { maxLength: 3 }),
    })),
    fc
      .tuple(tie("plan"), tie("plan"))
      .chain(([a, b]) =>
        fc.constantFrom(
          { code: `z.object({ a: ${a.code}, b: ${b.code} })`, value: fc.record({ a: a.value, b: b.value }) },
          { code: `z.union([${a.code}, ${b.code}])`, value: fc.oneof(a.value, b.value) },
        ),
      ),
  ),
}));

const cases = plans.chain(({ code, value }) => fc.tuple(value, value).map((values) => ({ code, values })));

function counting(z, code) {
  const runs = [];
  const count = (id, manner, answer) => {
    const run = (...args) => runs.push(id) && answer(...args);
    if (manner === "async") return async (...args) => run(...args);
    return manner === "by promise" ? (...args) => Promise.resolve(run(...args)) : run;
  };
  return {
    schema: new Function("z", "count", `return z.object({ field: ${code} })`)(z, count),
    // A union may answer while the checks of another member still run.
    take: () => setImmediate().then(() => runs.splice(0).sort()),
  };
}

const messagesOf = (issues) => issues.map(({ path, message }) => `${path} ${message}`).sort();

describe.each(setups.filter(({ moleculer }) => moleculer === "0.14"))(
  "Zod $zod",
  ({ z, start, ZodValidator }) => {
    test.each(seeds)(
      "a call has Zod's own outcome, and runs each callback as often (seed %i)",
      async (seed) => {
        const broker = await start([]);
        const validator = new ZodValidator();
        const guard = validator.middleware(broker).localAction;
        const property = fc.asyncProperty(cases, async ({ code, values }) => {
          const [own, ours, compiled] = [counting(z, code), counting(z, code), counting(z, code)];
          const handler = guard((ctx) => ctx.params, { name: "test.echo", params: ours.schema });
          const check = validator.compile(compiled.schema);
          // Publishing a schema reads its defaults.
          await ours.take();
          for (const field of values) {
            // Zod 3 tries every member of a union when it waits, and so is asked to only where a callback might.
            const wanted = await own.schema[
              /refine|transform|preprocess|lazy/i.test(code) ? "safeParseAsync" : "safeParse"
            ]({ field });
            const runs = await own.take();
            const got = await Promise.resolve(handler({ params: { field } })).then(
              (data) => ({ data }),
              (error) => ({ messages: messagesOf(error.data) }),
            );
            expect(got).toEqual(
              wanted.success ? { data: wanted.data } : { messages: messagesOf(wanted.error.issues) },
            );
            expect(await ours.take()).toEqual(runs);

            // Checked at once, a union stops at its first fit, so some callbacks may be spared.
            expect((await check({ field })) === true).toBe(wanted.success);
            const spare = [...runs];
            expect(
              (await compiled.take()).filter(
                (id) => !spare.includes(id) || !spare.splice(spare.indexOf(id), 1),
              ),
            ).toEqual([]);
          }
        });
        await fc.assert(property, { seed, numRuns: 300 });
      },
    );
  },
);
