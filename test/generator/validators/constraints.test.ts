import { expect, test } from "vitest";
import { generateProject } from "../../support/generate";
import { check } from "../audit/support";

const head = 'const { z } = require("zod");';
const schemas = {
  zod: `z.object({ name: z.string().min(2).max(4).regex(/^[a-z]+$/), mail: z.string().email().optional(), age: z.number().int().positive().default(1),
    tags: z.array(z.string()).max(1).optional(), padded: z.string().trim().max(1).optional(), either: z.string().min(3).or(z.literal("")).optional() })`,
  rules: `{ name: { type: "string", min: 2, max: 4, pattern: /^[a-z]+$/ }, mail: "email|optional", age: "number|integer|positive|default:1",
    tags: "string[]|max:1|optional", padded: "string|trim|max:1|optional", either: "string|min:3|empty|optional" }`,
};

test.each(Object.entries(schemas))("--schemas prints the constraints of %s", (_name, params) => {
  const { schemas } = generateProject(
    {
      "services/a.service.js": `${head} module.exports = { name: "a", actions: { get: { params: ${params}, handler() {} } } };`,
    },
    { schemas: "schemas.json" },
  );
  const { properties } = JSON.parse(schemas.text).actions["a.get"].params;
  const bare = Object.entries(properties).map(([key, { anyOf, ...rest }]) => [
    key,
    { ...anyOf?.[0], ...rest },
  ]);
  expect(Object.fromEntries(bare)).toEqual({
    name: { type: "string", minLength: 2, maxLength: 4, pattern: "^[a-z]+$" },
    mail: { type: "string", format: "email" },
    age: { type: "integer", exclusiveMinimum: 0, default: 1 },
    tags: { type: "array", items: { type: "string" }, maxItems: 1 },
    padded: { type: "string" },
    either: { type: "string" },
  });
});

test.each(Object.entries(schemas))("audit checks literals against the constraints of %s", (_name, params) => {
  check({
    "services/a.service.js": `${head} module.exports = { name: "a", actions: { get: { params: ${params}, handler() {} }, run(ctx) {
      ctx.call("a.get", { name: "ab", mail: "a@b.co", age: 3, tags: ["a"], padded: " a ", either: "" });
      ctx.call("a.get", { name: ctx.params.name, age: Date.now(), tags: [...ctx.params.tags] });
      ctx.call("a.get", { name: "a" }); // error mistyped-param
      ctx.call("a.get", { name: "abcde" }); // error mistyped-param
      ctx.call("a.get", { name: "AB" }); // error mistyped-param
      ctx.call("a.get", { name: "ab", mail: "ada" }); // error mistyped-param
      ctx.call("a.get", { name: "ab", age: 1.5 }); // error mistyped-param
      ctx.call("a.get", { name: "ab", age: -1 }); // error mistyped-param
      ctx.call("a.get", { name: "ab", tags: ["a", "b"] }); // error mistyped-param
    } } };`,
  });
});
