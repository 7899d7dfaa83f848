import { expect, test } from "vitest";
import { createProject } from "../../support/project";

const changes = {
  record: ["{ v: z.record(z.string(), z.string()) }", "{ v: z.object({ n: z.number().optional() }) }"],
  converted: ['{ v: "string" }', '{ v: "number|convert" }'],
  tighter: ['{ v: "string|min:2" }', '{ v: "string|min:3" }'],
  removed: ['{ $$strict: true, v: "string", w: "string" }', '{ $$strict: true, v: "string" }'],
  refined: ["{ v: z.string().refine((v) => v > 'a') }", "{ v: z.string().refine((v) => v > 'b') }"],
  looser: ["{ v: z.string().min(3).max(5) }", "{ v: z.string().min(2, 'Too short') }"],
  lenient: ['{ v: "number" }', '{ v: "number|convert" }'],
  added: ['{ v: "string" }', '{ v: "string", w: "email|optional" }'],
};

test("diff sees what a validator demands beyond the types, where both files record it", () => {
  const service = (side) => `import { z } from "zod"; export default { name: "s", actions: {
    ${Object.entries(changes).map(([key, sides]) => `${key}: { params: ${sides[side]}, handler() {} }`)} } };`;
  const project = createProject({ "old/s.ts": service(0), "new/s.ts": service(1) });
  for (const side of ["old", "new"]) project.genTypes(side, "-o", `${side}.gen.ts`);
  const compare = () => {
    const { breaking, diagnostics } = JSON.parse(
      project.genTypes("diff", "old.gen.ts", "new.gen.ts", "--json").stdout,
    );
    return [
      ...breaking.map(({ name, path }) => `${name} ${path}`),
      ...diagnostics.map(({ code, message }) => `${code} ${message.split(":")[0]}`),
    ];
  };
  expect(compare()).toEqual([
    "s.converted params.v",
    "s.record params.v.n",
    "s.removed params.w",
    "s.tighter params.v",
    "unchecked-change s.refined",
  ]);

  // As an earlier release wrote it: a check that is merely first recorded is not new.
  project.write({
    "old.gen.ts": project.read("old.gen.ts").replace(/export interface ParamChecks[\s\S]*?\n}/, ""),
  });
  expect(compare()).toEqual(["s.converted params.v", "s.record params.v.n", "s.removed params.w"]);
});
