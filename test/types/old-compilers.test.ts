import { describe, expect, test } from "vitest";
import { generateProject } from "../support/generate";
import { createProject } from "../support/project";
import { typeTests } from "./type-tests";

const options = { strict: true, target: "es2020", module: "commonjs", noEmit: true, types: ["node"] };
const installed = (version) => ({ "node_modules/typescript/package.json": { version } });

const app = {
  "services/pump.service.ts": `import { type Context, ServiceBroker, type ServiceSchema } from "moleculer-contracts";
    const pump: ServiceSchema = {
      name: "pump",
      actions: {
        run: { params: { litres: "number" }, handler: (ctx: Context<{ litres: number }>) => ({ left: ctx.params.litres }) },
        async twice(ctx) {
          const { left }: { left: number } = await ctx.call("pump.run", { litres: 1 }, { timeout: 500, retries: 3 });
          // @ts-expect-error
          await ctx.call("pump.run", { litre: 1 });
          // @ts-expect-error
          await this.broker.emit("pump.dry", { at: "now" });
          // @ts-expect-error
          console.log(ctx.requestIDD);
          return ctx.requestID ?? left;
        },
      },
      events: { "pump.dry"(ctx: Context<{ at: number }>) {} },
    };
    export default pump;
    export const broker = new ServiceBroker();
    // @ts-expect-error
    broker.call("pump.rnu");`,
};

test.each([
  ["4.9", "commonjs"],
  ["4.9", "node16"],
  ["5.4", "commonjs"],
])("TypeScript %s with module %s and no esModuleInterop checks calls and events", (version, module) => {
  const compilerOptions = { ...options, module, skipLibCheck: true };
  const { project, warnings } = generateProject({
    ...app,
    ...installed(`${version}.5`),
    "tsconfig.json": { compilerOptions },
  });
  expect(warnings).toEqual([]);
  expect(project.compile(version)).toBe("");
});

test("on TypeScript 4.9, the type tests fail only where a literal `true` or field name is to choose the result", () => {
  const files = typeTests();
  files["node_modules/tsd/index.d.ts"] = files["node_modules/tsd/index.d.ts"].replace(
    "NoInfer<Actual>",
    "Actual",
  );
  const errors = [
    ...createProject(files)
      .compile("4.9", "--skipLibCheck", "false")
      .matchAll(/^(\S+)\((\d+),/gm),
  ];
  const lines = errors
    .filter(([, file]) => !/@types|undici/.test(file))
    .map(
      ([, file, line]) =>
        files[file]
          ?.split("\n")
          .slice(line - 1, Number(line) + 1)
          .join() ?? file,
    );
  expect(lines.filter((line) => !/mapping: (?:true|false)|populate: /.test(line))).toEqual([]);
  expect(lines).toHaveLength(5);
});

test("on TypeScript 4.9, defineService infers params from a schema", () => {
  const { project } = generateProject({
    ...installed("4.9.5"),
    "services/bell.service.ts": `import { defineService } from "moleculer-contracts";
      export default defineService({
        name: "bell",
        settings: { sound: "dong" },
        methods: { repeat(times: number) { return this.settings.sound.repeat(times); } },
        actions: {
          ring: { params: { times: "number" }, handler(ctx) { return this.repeat(ctx.params.times); } },
          async twice(ctx) {
            // @ts-expect-error
            await ctx.call("bell.ring", { times: "2" });
            return (await ctx.call("bell.ring", { times: 2 })).length;
          },
        },
      });`,
  });
  expect(project.compile("4.9")).toBe("");
});

describe("on an older compiler", () => {
  const files = {
    "tsconfig.json": { compilerOptions: { ...options, types: [] } },
    "services/bell.service.ts": 'export default { name: "bell", actions: { ring: (): string => "dong" } };',
  };

  test("gen-types says so, and its file breaks nothing but can still be compared", () => {
    const { project, warnings, text } = generateProject({ ...files, ...installed("3.9.10") });
    expect(warnings).toEqual(["tsconfig.json:1 old-typescript"]);
    expect(project.compile("3.9")).toBe("");
    project.write({ "changed.ts": text.replace("=> string", "=> number") });
    expect(project.genTypes("diff", "contracts.gen.ts", "changed.ts").stdout).toContain("1 breaking change");
  });

  test.each([
    ["^3.8.3", ["tsconfig.json:1 old-typescript"]],
    ["~4.7.4", ["tsconfig.json:1 old-typescript"]],
    ["^4.7.4", []],
    [">=3", []],
    ["latest", []],
  ])("where it is not installed, the range %s counts by the newest that it admits", (typescript, wanted) => {
    expect(
      generateProject({ ...files, "package.json": { devDependencies: { typescript } } }).warnings,
    ).toEqual(wanted);
  });
});
