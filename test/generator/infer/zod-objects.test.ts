import fc from "fast-check";
import { expect, test } from "vitest";
import { generate } from "../../../dist/generator";
import { exact } from "../../support/fixtures";
import { createProject } from "../../support/project";

const leaves = [
  "z.string()",
  "z.number().int()",
  "z.boolean()",
  "z.any()",
  "z.unknown()",
  "z.undefined()",
  "z.date()",
  "z.coerce.number()",
  'z.enum(["a", "b"])',
  "z.literal(1)",
  "z.string().transform((text) => text.length)",
  "z.record(z.string(), z.number())",
  "z.number().default(1)",
  'z.string().catch("")',
  "z.custom<Set<string>>()",
  "z.preprocess((value) => value, z.string())",
  "narrowed",
];
const definitionCalls = [
  "%.optional()",
  "%.nullable()",
  "%.nullish()",
  "z.array(%)",
  "z.union([%, z.null()])",
  "z.lazy(() => %)",
];

const { shape } = fc.letrec((tie) => ({
  shape: fc
    .array(tie("schema"), { minLength: 1, maxLength: 4 })
    .map((all) => `{ ${all.map((each, index) => `f${index}: ${each}`)} }`),
  schema: fc.oneof(
    { maxDepth: 3 },
    fc.constantFrom(...leaves),
    fc
      .tuple(fc.constantFrom(...definitionCalls), tie("schema"))
      .map(([wrapper, inner]) => wrapper.replace("%", inner)),
    tie("shape").map((inner) => `z.object(${inner})`),
  ),
}));

test.each([
  [3, "moleculer-zod-validator"],
  [4, "moleculer-zod-validator"],
  [3, "moleculer-contracts/zod"],
  [4, "moleculer-contracts/zod"],
])("random shapes get the types that Zod %i itself infers, with %s", (zod, from) => {
  const shapes = fc.sample(shape, { seed: 822 + zod, numRuns: 40 });
  const each = (write) => shapes.map(write).join("\n");
  const project = createProject(
    {
      "exact.ts": exact,
      "services/all.ts": `
        import type { Context } from "moleculer";
        import { ZodParams } from "${from}";
        import { defineService } from "moleculer-contracts";
        import { z } from "zod";
        const narrowed = z.string() as unknown as z.ZodLiteral<"only">;
        ${each((text, n) => `export const p${n} = new ZodParams(${text});\nexport const z${n} = z.object(${text});`)}
        export const defined = defineService({ name: "defined", actions: {
          ${each((text, n) => `a${n}: { params: z.object(${text}), handler: (ctx) => ctx.params },`)}
        } });
        export default { name: "all", actions: {
          ${each((_, n) => `a${n}: { params: p${n}.schema, handler: (ctx: Context<typeof p${n}.context>) => ctx.params },`)}
        } };`,
      "wanted.ts": `
        import type { z } from "zod";
        import { params, result } from "./exact";
        import type * as all from "./services/all";
        ${each((_, n) => `params<"all.a${n}", z.input<typeof all.z${n}>>(true); result<"all.a${n}", z.output<typeof all.z${n}>>(true); result<"defined.a${n}", z.output<typeof all.z${n}>>(true);`)}`,
    },
    { zod },
  );
  const { text, diagnostics } = generate({ inputs: ["services"], cwd: project.root });
  project.write({ "contracts.gen.ts": text });
  expect(diagnostics).toEqual([]);
  expect(project.compile()).toBe("");
});
