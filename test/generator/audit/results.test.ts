import { expect, test } from "vitest";
import { generateProject } from "../../support/generate";
import { check, messagesOf } from "./support";

test("a field that a result lacks, and a missing await", () => {
  const report = check({
    "services/users.service.ts": `interface User { id: string }
      export default { name: "users", actions: {
        get: () => ({ id: "1", address: { city: "Oslo" }, tags: [{ label: "a" }] }),
        maybe: () => (Math.random() ? { found: 1 } : Math.random() ? { error: "none" } : null),
        typed: (): User => JSON.parse(""),
        raw: () => JSON.parse(""),
        grown() { const result = { id: 1 }; Object.assign(result, { more: 1 }); return result; },
        /** @deprecated Use users.get */
        old: () => 1,
      } };`,
    "services/caller.service.js": `module.exports = { name: "caller", actions: { async run(ctx) {
      const user = await ctx.call("users.get");
      user.id.length; user.address.city; user.toString(); user.tags.map((tag) => tag.label);
      user.address.ctiy; // error unknown-field
      const { name } = await ctx.call("users.get"); // error unknown-field
      for (const tag of (await ctx.call("users.get")).tags) tag.lable; // error unknown-field
      ctx.call("users.get").then(({ tags }) => tags.find(Boolean).colour); // error unknown-field
      const [first] = await Promise.all([ctx.call("users.get")]);
      first.nick; // error unknown-field
      (await ctx.call("users.typed")).nick; // warning unknown-field
      if ((await ctx.call("users.get")).error) return;
      const either = await ctx.call("users.maybe");
      either.found + either.error;
      (await ctx.call("users.raw")).anything; (await ctx.call("users.grown")).more;
      (await ctx.call("users.get", {}, { fallbackResponse: { down: true } })).down;
      const added = await ctx.call("users.get");
      added.extra = 1; added.extra.toFixed();
      let again = await ctx.call("users.get");
      again = await ctx.call("users.raw"); again.other;
      ctx.call("users.get").id; // error missing-await
      const pending = ctx.call("users.raw");
      if (pending) return; // error missing-await
      const { id } = this.actions.run(); // error missing-await
      const later = ctx.call("users.get").timeout(5).catch(() => {}), kept = ctx.call("users.get");
      await Promise.all([later, kept]);
      ctx.call("users.old"); // warning deprecated-action
    } } };`,
  });
  expect(messagesOf(report)).toContain('The result of users.get has no "address.ctiy". Did you mean "city"?');
  expect(messagesOf(report)).toContain("users.old is deprecated: Use users.get");
});

test("an annotation alone gives a warning, unless the handler's own code fails", () => {
  check({
    "services/post.service.ts": `import type { Context } from "moleculer";
      type Of<Value> = Context<{ value: Value }>;
      export default { name: "post", actions: {
        compares: (ctx: Of<string>) => ctx.params.value !== "" && JSON.stringify(ctx.params.value),
        shouts: (ctx: Of<string>) => ctx.params.value.toUpperCase(),
        loops(ctx: Of<number[]>) { for (const each of ctx.params.value) console.log(each); },
        opens: (ctx: Of<{ id: string }>) => ctx.params.value.id,
        run(ctx: Context) {
          ctx.call("post.compares", { value: 1 }); // warning mistyped-param
          ctx.call("post.compares", {}); // warning missing-param
          ctx.call("post.shouts", { value: 1 }); // error mistyped-param
          ctx.call("post.shouts", {}); // error missing-param
          ctx.call("post.loops", { value: 1 }); // error mistyped-param
          ctx.call("post.loops", { value: "12" }); // warning mistyped-param
          ctx.call("post.opens", { value: "7" }); // error mistyped-param
        },
      } };`,
  });
});

test("one call gives one finding, which lists its keys and suggests a rename", () => {
  const report = check({
    "services/van.service.js": `module.exports = { name: "van", actions: {
      stop: { params: { a: "string", b: "string", c: "number" }, handler() {} },
      load: { params: { id: "string" }, handler() {} },
      go(ctx) {
        ctx.call("van.stop", { c: "1" }); // error missing-param
        ctx.call("van.load", { parcel: "1" }); // error missing-param
      } } };`,
  });
  expect(report.findings.map(({ message }) => message)).toEqual([
    'The schema of van.stop requires "a" and "b". They are not given: pass them, or make them optional. The schema of van.stop wants "c" to be `number`, but it is given "1". Change one to fit the other.',
    'The schema of van.load requires "id". Did you mean "id" for "parcel"?',
  ]);
});

test("no error where brokers disagree, a strict schema strips, or a call is meant to fail", () => {
  const service = (mark) => `const { ZodParams } = require("moleculer-contracts/zod"), { z } = require("zod");
    module.exports = { name: "oven", actions: {
      heat: { params: { degrees: "number" }, handler() {} },
      strip: { params: new ZodParams({ v: z.string() }, { strict: true, strip: true }), handler() {} },
      async run(ctx) {
        ctx.call("oven.strip", { v: "a", x: 1 }); // warning unknown-param
        ctx.call("oven.heat"); ${mark}
        await expect(ctx.call("oven.heat", {})).rejects.toThrow();
        await assert.rejects(() => ctx.call("oven.haet"));
        try { await ctx.call("oven.heat", {}); } catch (error) { expect(error.code).toBe(422); }
      } } };`;
  const broker = (validator) => `new ServiceBroker({ validator: ${validator} });`;
  check({ "services/oven.service.js": service("// error missing-param"), "index.js": broker(true) });
  check({
    "services/oven.service.js": service("// warning missing-param"),
    "index.js": broker(true),
    "spare.js": broker(false),
  });
});

test("the generator warns of a listener whose name looks misspelt, unless it is told not to", () => {
  const { warnings } = generateProject({
    "services/a.service.ts": `export default { name: "a", emits: { "user.registered": { id: "string" } },
      actions: { go: (ctx: any) => ctx.emit("user.removed") },
      events: { "user.removed"() {},
        "user.registred"() {},
        "user.remvoed"() {},
        // gen-types-ignore unemitted-event: the old system sends it
        "users.removed"() {} } };`,
  });
  expect(warnings).toEqual([
    "services/a.service.ts:4 unemitted-event",
    "services/a.service.ts:5 unemitted-event",
  ]);
});
