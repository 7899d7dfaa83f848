import { expect, test } from "vitest";
import { copyOfExample, followReadme } from "./support";

const packages = ["validate-fields", "validate-types"];

const wanted = `import { type ActionParams, defineAction } from "moleculer-contracts";
  import { fields } from "./adapters/fields";
  import { types } from "./adapters/types";
  import { exactly } from "./exactly";
  exactly<{
    name: string; since: string; age?: number; plan?: "free" | "paid"; pets?: { name: string }[];
  }>()({} as ActionParams<"members.join">);
  exactly<{ to: string; postcode?: string | number; express?: boolean }>()({} as ActionParams<"parcels.send">);

  export const byFields = defineAction({
    params: fields({ "age?": "uint", "page=1": "int(1,)", at: Date, n: "numeric", tags: [/^#/], on: { off: Boolean }, any: "*" }),
    handler(ctx) {
      exactly<{ age?: number; page: number; at: Date; n: number; tags: string[]; on: { off: boolean }; any: unknown }>()(ctx.params);
      return ctx.params;
    },
  });
  export const byTypes = defineAction({
    params: types({ to: { type: String, required: true }, at: Date, size: { type: Number, default: 1 }, list: Array }),
    handler(ctx) {
      exactly<{ to: string; at?: Date; size: number; list?: unknown[] }>()(ctx.params);
      return ctx.params;
    },
  });`;

const run = `import assert from "node:assert/strict";
  import { ServiceBroker } from "moleculer-contracts";
  import { ZodValidator } from "moleculer-contracts/zod";
  import { byFields, byTypes } from "./wanted";
  const broker = new ServiceBroker<{}, {}>({ logger: false, validator: new ZodValidator() });
  broker.createService({ name: "echo", actions: { byFields, byTypes } });
  broker.start().then(async () => {
    const given = { at: "2021-06-01", n: "1.5", tags: ["#a"], on: { off: true }, any: 0 };
    assert.deepEqual(await broker.call("echo.byFields", given), { ...given, page: 1, at: new Date(given.at), n: 1.5 });
    assert.equal(given.n, "1.5");
    assert.deepEqual(await broker.call("echo.byTypes", { to: "Ann", extra: 1 }), { to: "Ann", size: 1 });
    await broker.call("echo.byFields", { ...given, on: { off: 1 } }).catch((error) => console.log(error.code, error.data[0].field));
    await broker.stop();
  });`;

test("the README's commands find the contracts current, compile and run", () => {
  expect(followReadme("own-validator")).toEqual([
    "examples/own-validator/src/contracts.gen.ts is up to date: 2 services, 2 actions, 0 events; untyped: 0 params, 0 results.",
    "Ann has been on the free plan since 2021",
    "Refused age: I was expecting a natural number",
    "The parcel to Ann takes 3 days",
    'Refused to: Field "to" is required',
  ]);
});

test.each(["0.14", "0.15"])("on Moleculer %s, the adapters' types are exact and true", (moleculer) => {
  const files = { "src/wanted.ts": wanted, "src/run.ts": run };
  const project = copyOfExample("own-validator", files, { moleculer, packages });
  expect(project.compile()).toBe("");
  expect(project.run("src/run.ts")).toEqual({ status: 0, stdout: "422 on.off\n", stderr: "" });
});
