import { describe, expect, test } from "vitest";
import {
  arrayOf,
  globalType,
  keyword,
  literal,
  objectOf,
  recordOf,
  unionOf,
} from "../../../generator/contracts/shape-builders";
import { incomplete, Opaque } from "../../../generator/evaluate/plain";
import { readRule, readValidatorSchema } from "../../../generator/validators/fastest";
import { typeText } from "../../support/type-text";

const unread = new Opaque("unknown");
const partly = (data) => Object.assign(data, { [incomplete]: true });
const [string, number] = [keyword("string"), keyword("number")];
const fields = (shapes) => objectOf(Object.entries(shapes).map(([name, shape]) => ({ name, shape })));

describe("one rule", () => {
  // The rule, what a caller may send, and what the handler gets if that differs.
  test.each(
    [
      ...["string", "email", "url", "uuid", "mac", "luhn", "currency"].map((type) => [type, "string"]),
      ["string|convert", "boolean | number | string", "string"],
      [{ type: "string", enum: ["a", "b"], empty: true }, '"" | "a" | "b"'],
      [{ type: "string", enum: ["a"], lowercase: true }, "string", '"a"'],
      [{ type: "string", enum: ["1", "x"], convert: true }, '1 | "1" | "x"', '"1" | "x"'],
      ["string|number", "string"],
      [" number | equal: 5 ", "5"],
      [{ type: "number", enum: [1] }, "number"],
      ["number|convert", "number | string", "number"],
      ["boolean|convert", '0 | 1 | "0" | "1" | "false" | "off" | "on" | "true" | boolean', "boolean"],
      ["date|convert", "Date | number | string", "Date"],
      ["any", "NonNullable<unknown>"],
      ["any|optional", "unknown"],
      [{ type: "enum", values: ["a", 1, true, null] }, '1 | "a" | true'],
      [{ type: "equal", value: true, strict: true }, "true"],
      ["forbidden", "null | undefined"],
      ["forbidden|remove", "unknown", "null | undefined"],
      ["array", "unknown[]"],
      ["string[][]|optional", "string[][] | null | undefined"],
      [{ type: "array", items: "number|optional" }, "(number | null | undefined)[]"],
      [{ type: "array", items: "string", enum: ["a", 1] }, '"a"[]'],
      ["string[]|convert", "string | string[]", "string[]"],
      [{ type: "tuple", items: ["string", "number"] }, "[] | [string, number]"],
      [{ type: "tuple", items: ["string|optional"], empty: false }, "[string | null | undefined]"],
      ["object", "object", "{ [key: string]: unknown }"],
      [{ type: "object", properties: { a: "string" }, props: { b: "string" } }, "{ a: string }"],
      [{ type: "object", props: {}, strict: true }, "{ [key: string]: never }"],
      [{ $$type: "object|nullable", type: "string" }, "{ type: string } | null"],
      [{ $$type: "object[]", a: "string" }, "object[]", "{ [key: string]: unknown }[]"],
      [{ type: "record", value: "number" }, "{ [key: string]: number }"],
      [{ type: "record", key: { type: "enum", values: ["a"] }, value: "number" }, "{ a?: number }"],
      [{ type: "class", instanceOf: new Opaque("function", "Buffer") }, "Buffer"],
      ["function", "(...rest: any[]) => unknown"],
      [{ type: "multi", rules: ["string|optional", "number|optional"] }, "number | string"],
      [["string|optional", "number"], "number | string"],
      [["string|optional", "number|optional"], "number | string | null | undefined"],
      [["string|nullable", "number|nullable"], "number | string | null"],
      [{ type: "objectID", convert: "hexString" }, "object | string", "string"],
      ["string|optional|no-optional", "string"],
      ["number|default:5|optional", "number | null | undefined", "number"],
      ["number|default:5|nullable", "number | null | undefined", "number | null"],
      ["string|default:5", "string | null | undefined", "5 | string"],
      [{ type: "string", default: null }, "string"],
      [{ type: "string", default: new Opaque("function") }, "string | null | undefined", "string"],
      [
        { type: "string", min: unread, pattern: new Opaque("regexp"), custom: new Opaque("function") },
        "string",
      ],
    ].map(([rule, input, output = input]) => ({ rule, input, output })),
  )("$rule", ({ rule, input, output }) => {
    const read = (view) => readRule(rule, { view });
    expect([typeText(read("input").shape), typeText(read("output").shape)]).toEqual([input, output]);
    expect(read("input").optional).toBe(/undefined$|^unknown$/.test(input));
    expect(read("input").problems).toEqual([]);
  });
});

describe("a whole schema", () => {
  test.each([
    [{}, "object"],
    [{ type: "string", $$strict: "remove", $$async: true }, "{ type: string }"],
    [{ $$root: true, type: "string", optional: true }, "string"],
    [{ $$root: true, type: "any" }, "unknown"],
    [[{ type: "object", props: { a: "string" } }, "number[]"], "number[] | { a: string }"],
    [{ a: "number", b: { type: "equal", field: "a" } }, "{ a: number; b: number }"],
    [
      JSON.parse('{ "__proto__": "string", "constructor": "number" }'),
      "{ __proto__: string; constructor: number }",
    ],
  ])("%j", (schema, wanted) => {
    const { shape, problems } = readValidatorSchema(schema);
    expect([typeText(shape), problems]).toEqual([wanted, []]);
  });
});

describe("what cannot be read", () => {
  test.each([
    [{ a: unread }, "{ a?: unknown }", "`a` cannot be read"],
    [{ a: "username" }, "{ a?: unknown }", '"username", which is not built in'],
    [{ a: "toString" }, "{ a?: unknown }", "not built in"],
    [{ a: { b: "string" } }, "{ a?: unknown }", "`a` has no `type`"],
    [{ a: [] }, "{ a?: unknown }", "empty list"],
    [{ a: { type: "custom" } }, "{ a: NonNullable<unknown> }", "checked by a function"],
    [
      { a: { type: "array", items: { type: "enum", values: unread } } },
      "{ a: (boolean | number | string)[] }",
      "`a[]`",
    ],
    [{ a: { type: "string", enum: partly(["x"]) } }, "{ a: string }", "list of values"],
    [{ a: { type: "string", optional: unread } }, "{ a?: string | null | undefined }", "`optional`"],
    [{ a: partly({ type: "string" }) }, "{ a?: string | null | undefined }", "has keys that cannot be read"],
    [partly({ a: "string" }), "{ a: string; [key: string]: any }", "any other key"],
    [unread, "unknown", "The schema cannot be read"],
  ])("%j", (schema, wanted, problem) => {
    const { shape, problems } = readValidatorSchema(schema);
    expect([typeText(shape), problems]).toEqual([wanted, [expect.stringContaining(problem)]]);
  });

  test("a schema that is cyclic, deep or explosive stays within the limits", () => {
    const cyclic = { type: "object", props: {} };
    cyclic.props.next = cyclic;
    let explosive = "string";
    const key = { type: "enum", values: [..."abcdefghij"] };
    for (let level = 0; level < 30; level++) explosive = { type: "record", key, value: explosive };
    let shared = "string";
    for (let level = 0; level < 40; level++) shared = { type: "object", props: { a: shared, b: shared } };
    const read = (rule) => readValidatorSchema({ rule });
    expect(read(cyclic).problems).toEqual([expect.stringContaining("contains itself")]);
    expect(read(`string${"[]".repeat(5000)}`).problems).toEqual([expect.stringContaining("nested over 100")]);
    expect(read(shared).problems).toContainEqual(expect.stringContaining("over 50000 parts"));
    expect(JSON.stringify(read(explosive).shape).length).toBeLessThan(10_000_000);
  });
});

describe("with the handler's annotation", () => {
  const user = { kind: "reference", id: "User" };
  const declarations = { User: { name: "User", shape: fields({ id: string, tags: arrayOf(string) }) } };
  const role = unionOf([literal("admin"), literal("guest")]);
  test.each([
    [{ a: "object" }, fields({ a: unionOf([user, keyword("undefined")]) }), "{ a: User }"],
    [{ a: "object[]|optional" }, fields({ a: arrayOf(user) }), "{ a?: User[] | null | undefined }"],
    [
      { a: "any", b: "array" },
      fields({ a: number, b: arrayOf(role) }),
      '{ a: number; b: ("admin" | "guest")[] }',
    ],
    [{ a: { type: "enum", values: unread } }, fields({ a: role }), '{ a: "admin" | "guest" }'],
    [{ a: "username" }, fields({ a: string }), "{ a: string }"],
    [{ a: "string", b: "object" }, fields({ a: number, b: string }), "{ a: string; b: object }"],
    [{ a: "date|convert" }, fields({ a: globalType("Date") }), "{ a: Date | number | string }"],
    [{ id: "string" }, user, "{ id: string; tags?: string[] | undefined }"],
    [{ id: "string", $$strict: "remove" }, user, "{ id: string }"],
    [{ a: { $$type: "object|strict", tags: "array" } }, fields({ a: user }), "{ a: { tags: string[] } }"],
    [{ a: "string" }, recordOf(keyword("any")), "{ a: string }"],
    [{ a: "any" }, keyword("any"), "{ a: NonNullable<unknown> }"],
    [
      { a: "string" },
      objectOf([{ name: "a", shape: string, doc: { text: "Why." } }]),
      "{ /** Why. */ a: string }",
    ],
  ])("%j", (schema, annotation, wanted) => {
    const { shape, problems } = readValidatorSchema(schema, { annotation, declarations });
    expect([typeText(shape), problems]).toEqual([wanted, []]);
  });
});
