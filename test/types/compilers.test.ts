import { describe, expect, test } from "vitest";
import { compilers, createProject, moleculerVersions } from "../support/project";
import { assertions, typeTests, withPlainAssertions } from "./type-tests";

describe.each(Object.keys(moleculerVersions))("on Moleculer %s", (moleculer) => {
  test.each(Object.keys(compilers))("the type tests pass on TypeScript %s", (version) => {
    // 0.15's own typings do not pass the library check.
    const flags = ["--skipLibCheck", String(moleculer !== "0.14")];
    expect(createProject(typeTests(), { moleculer }).compile(version, ...flags)).toBe("");
  });
});

test("a schema among a thousand actions and events meets no compiler limit", () => {
  const ten = (write) => Array.from({ length: 10 }, (_, index) => write(index)).join(" ");
  const hundred = (write) => ten((high) => ten((low) => write(`s${high}${low}`)));
  const app = `
    import { ServiceBroker, type ServiceSchemaFor } from "moleculer-contracts";
    interface Actions { ${hundred((service) => `${service}: { ${ten((n) => `a${n}: () => ${n};`)} };`)} }
    interface Events { ${hundred((service) => ten((n) => `"${service}.e${n}": ${n};`))} }
    const schema: ServiceSchemaFor<"s42", Actions, Events> = {
      name: "s42",
      actions: { a7: (ctx) => ctx.call("s99.a7") },
      events: { "*.e3": (ctx): 3 => ctx.params },
    };
    new ServiceBroker().createService(schema);`;
  expect(createProject({ "app.ts": app }).compile()).toBe("");
});

test("the assertions refuse any, a wider type and a narrower one", () => {
  const wrong = ["1 as any", "1 as number | string", "1 as const"].map(
    (value) => `expectType<number>(${value});`,
  );
  const source = withPlainAssertions(['import { expectType } from "tsd";', ...wrong].join("\n"));
  const errors = createProject({ ...assertions, "a.ts": source }).compile();
  expect(errors.match(/^a\.ts\(\d/gm)).toEqual(["a.ts(2", "a.ts(3", "a.ts(4"]);
});

describe.each([{}, { strictNullChecks: false }, { strictFunctionTypes: false }])("with %j", (flags) => {
  test.each(Object.keys(compilers))("optional params may be left out, on TypeScript %s", (version) => {
    const app = `import type { Call } from "moleculer-contracts";
      declare const call: Call<{ a: { may: (params?: { id: string }) => 1; must: (params: { id: string }) => 2 } }>;
      const results: Promise<1>[] = [call("a.may"), call("a.may", { id: "7" })];
      // @ts-expect-error
      call("a.may", { id: 7 });
      // @ts-expect-error
      call("a.must");`;
    const options = Object.entries(flags).flatMap(([flag, value]) => [`--${flag}`, String(value)]);
    expect(createProject({ "app.ts": app }).compile(version, ...options)).toBe("");
  });
});
