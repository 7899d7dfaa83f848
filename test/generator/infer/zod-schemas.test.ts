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
  "annotated",
  "made()",
  "z.enum(letters)",
  "z.literal(Role.Admin)",
  "z.string().email().min(3)",
  "z.coerce.date().default(new Date(0))",
  'z.string().optional().default("a")',
  "z.number().refine((n) => n > 1)",
  "z.unknown().refine((n): n is number => n === 1)",
  "z.string().trim().pipe(z.string().min(1))",
  "z.array(z.string()).nonempty()",
  "z.tuple([z.string(), z.number().optional()])",
  "base",
  "base.shape.id",
  "base.partial()",
  "base.partial({ id: true })",
  "base.required()",
  "base.pick({ size: true })",
  "base.omit({ size: true }).strict()",
  "base.extend({ id: z.number(), more: z.null() })",
  "base.merge(z.object({ size: z.string() }))",
  "z.object({ ...base.shape, more: z.date() })",
  'z.discriminatedUnion("kind", [z.object({ kind: z.literal("a") }), base.extend({ kind: z.literal("b") })])',
];
const definitionCalls = [
  "%.optional()",
  "%.nullable()",
  "%.nullish()",
  "z.array(%)",
  "z.union([%, z.null()])",
  "z.lazy(() => %)",
  "%.array()",
  "z.optional(%)",
  "%.or(z.boolean())",
  "z.record(z.string(), %)",
  "z.tuple([%, z.string()])",
  '%.describe("")',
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
  const shapes = fc.sample(shape, { seed: 822 + zod, numRuns: 60 });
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
        const annotated: z.ZodLiteral<"said"> = z.string() as never;
        const made = (): z.ZodLiteral<"made"> => z.string() as never;
        const letters = ["x", "y"] as const;
        export enum Role { Admin = "admin" }
        const base = z.object({ id: z.string().min(1), size: z.number().default(1), note: z.string().optional() });
        ${each((text, n) => `export const p${n} = new ZodParams(${text});\nexport const z${n} = z.object(${text});`)}
        export const defined = defineService({ name: "defined", actions: {
          ${each((text, n) => `a${n}: { params: z.object(${text}), handler: (ctx) => ctx.params },`)}
        } });
        export const inferred = { name: "inferred", actions: {
          ${each((_, n) => `a${n}: { params: z${n}, handler: (ctx: Context<z.infer<typeof z${n}>>) => ctx.params },`)}
        } };
        export default { name: "all", actions: {
          ${each((_, n) => `a${n}: { params: p${n}.schema, handler: (ctx: Context<typeof p${n}.context>) => ctx.params },`)}
        } };`,
      "wanted.ts": `
        import type { z } from "zod";
        import { params, result } from "./exact";
        import type * as all from "./services/all";
        ${each((_, n) => `params<"all.a${n}", z.input<typeof all.z${n}>>(true); result<"all.a${n}", z.output<typeof all.z${n}>>(true); result<"defined.a${n}", z.output<typeof all.z${n}>>(true); result<"inferred.a${n}", z.output<typeof all.z${n}>>(true);`)}`,
    },
    { zod },
  );
  const { text, diagnostics } = generate({ inputs: ["services"], cwd: project.root });
  project.write({ "contracts.gen.ts": text });
  expect(diagnostics).toEqual([]);
  expect(project.compile()).toBe("");
});

test("a constant's own type stands where it is cast, and a return type is read however it is given", () => {
  const project = createProject({
    "exact.ts": exact,
    "services/all.ts": `
      import type { Context } from "moleculer";
      import { ZodParams } from "moleculer-contracts/zod";
      import { z } from "zod";
      const user = z.object({ id: z.string() });
      const cast = user as unknown as z.ZodType<{ id: "cast" }>;
      namespace other { export type infer<Schema> = { id: [Schema] extends [never] ? 0 : 1 }; }
      type User = z.output<typeof user>;
      const returning = <Result,>() => new ZodParams({}, undefined, {} as Result[]);
      export default { name: "all", actions: {
        alias: (ctx: Context<User>) => ctx.params.id,
        cast: (ctx: Context<z.infer<typeof cast>>) => ctx.params.id,
        other: (ctx: Context<other.infer<typeof user>>) => ctx.params.id,
        asserted: { params: new ZodParams({}, undefined, {} as Promise<User>).schema, handler: (): any => 1 },
        schema: { params: new ZodParams({}, undefined, user.array()).schema, handler: (): any => 1 },
        generic: { params: returning<Date>().schema, handler: (): any => 1 },
        sample: { params: new ZodParams({}, undefined, { id: "7" }).schema, handler: (): any => 1 },
      } };`,
    "wanted.ts": `
      import { result } from "./exact";
      result<"all.alias", string>(true);
      result<"all.cast", "cast">(true);
      result<"all.other", 1>(true);
      result<"all.asserted", { id: string }>(true);
      result<"all.schema", { id: string }[]>(true);
      result<"all.generic", Date[]>(true);
      result<"all.sample", { id: string }>(true);`,
  });
  project.write({ "contracts.gen.ts": generate({ inputs: ["services"], cwd: project.root }).text });
  expect(project.compile()).toBe("");
});
