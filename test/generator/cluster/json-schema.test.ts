import { expect, test } from "vitest";
import { z } from "zod";
import { readJsonSchema } from "../../../generator/cluster/json-schema";
import { typeText } from "../../support/type-text";

function read(schema) {
  const declarations = {};
  const { shape, problems } = readJsonSchema(schema, declarations, "");
  const declared = Object.entries(declarations).map(([id, each]) => `; ${id} = ${typeText(each.shape)}`);
  return { text: typeText(shape) + declared.join(""), problems };
}

const tree = z.object({
  get children() {
    return z.array(tree);
  },
});

test.each(
  [
    [z.object({ a: z.int(), b: z.string().default("x") }), "{ a: number; b?: string | undefined }"],
    [z.looseObject({ a: z.boolean().nullable() }), "{ a: boolean | null; [key: string]: unknown }"],
    [z.object({}), "object"],
    [z.strictObject({}), "{ [key: string]: never }"],
    [z.object({ a: z.string().describe("Why.") }), "{ /** Why. */ a: string }"],
    [z.object({ a: z.string().meta({ deprecated: true }) }), "{ /** @deprecated */ a: string }"],
    [z.record(z.string(), z.number()), "{ [key: string]: number }"],
    [z.record(z.enum(["a", "b"]), z.number()), "{ a: number; b: number }"],
    [z.partialRecord(z.enum(["a"]), z.number()), "{ a?: number | undefined }"],
    [z.array(z.enum(["a", "b"])), '("a" | "b")[]'],
    [z.tuple([z.string(), z.literal(1)]), "[string, 1]"],
    [z.tuple([z.string()], z.number()), "[string, ...number[]]"],
    [
      z.discriminatedUnion("k", [z.object({ k: z.literal("a") }), z.object({ k: z.literal(2) })]),
      '{ k: "a" } | { k: 2 }',
    ],
    [z.object({ a: z.date(), b: z.never().optional() }), "{ a: unknown; b?: undefined }"],
    [tree, "{ children: #[] }; # = { children: #[] }"],
  ].map(([schema, wanted]) => [wanted, schema]),
)("from Zod: %s", (wanted, schema) => {
  expect(read(z.toJSONSchema(schema, { io: "input", unrepresentable: "any" }))).toEqual({
    text: wanted,
    problems: [],
  });
});

test.each([
  [{ type: ["integer", "null"] }, "number | null"],
  [{ type: "string", nullable: true }, "string | null"],
  [
    { allOf: [{ required: ["a"], type: "object" }, { properties: { b: false } }] },
    "{ a: unknown } & { b?: undefined }",
  ],
  [{ type: "array", items: [{ type: "string" }], additionalItems: false }, "[string?]"],
  [{ type: "object", patternProperties: { "^x": { type: "number" } } }, "{ [key: string]: number }"],
  [{ $ref: "#/$defs/a~1b%20c", $defs: { "a/b c": { const: true } } }, "true"],
  [{ items: { $ref: "#/$defs/Id" }, $defs: { Id: { type: "string" } } }, "#/$defs/Id[]; #/$defs/Id = string"],
  [{ type: 7, properties: 7, enum: 7, anyOf: 7, $ref: 7 }, "unknown"],
])("%j", (schema, wanted) => {
  expect(read(schema)).toEqual({ text: wanted, problems: [] });
});

test.each([
  [{ $ref: "other.json" }, "not within it"],
  [{ $ref: "#/constructor" }, "not within it"],
  [{ anyOf: [{ $ref: "#" }, { type: "string" }] }, "defined as itself"],
])("%j is unknown, with a problem", (schema, problem) => {
  expect(read(schema)).toEqual({ text: "unknown", problems: [expect.stringContaining(problem)] });
});

test("references that double at each step, and deep nesting, stop at the limits", () => {
  const $defs = { 40: { type: "string" } };
  for (let step = 0; step < 40; step++)
    $defs[step] = { anyOf: Array(2).fill({ $ref: `#/$defs/${step + 1}` }) };
  expect(read({ $ref: "#/$defs/0", $defs }).problems).toEqual([expect.stringContaining("too large")]);
  let deep = {};
  for (let level = 0; level < 500; level++) deep = { items: deep };
  expect(read(deep).problems).toEqual([expect.stringContaining("nested over 100")]);
});
