import { defineMixin, defineService } from "../../src";
import type { FastestType } from "../../types/define/fastest-rules";
import { exactly } from "./exactly";

declare function output<const Rule>(rule: Rule): FastestType<{ a: Rule }, "output">;
declare function input<const Rule>(rule: Rule): FastestType<{ a: Rule }, "input">;
declare function root<const Rules>(rules: Rules): FastestType<Rules, "output">;
type Maybe<Type> = { a?: Type | null | undefined };

exactly<{ a: string }>()(output("email"));
exactly<{ a: string }>()(output({ type: "uuid" }));
exactly<{ a: "x" | "y" }>()(output({ type: "string", enum: ["x", "y"] }));
exactly<{ a: "x" | "" }>()(output({ type: "string", enum: ["x"], empty: true }));
exactly<{ a: number }>()(output({ type: "number", enum: [1], convert: true }));
exactly<{ a: 5 }>()(output("number|equal:5"));
exactly<{ a: boolean }>()(output("boolean|convert"));
exactly<{ a: Date }>()(output("date|convert"));
exactly<{ a: Date | string | number }>()(input("date|convert"));
exactly<{ a: {} }>()(output("any"));
exactly<{ a: 1 | "b" }>()(output({ type: "enum", values: [1, "b", null] }));
exactly<{ a: true }>()(output({ type: "equal", value: true, strict: true }));
exactly<{ a: string; b: string }>()(root({ a: "string", b: { type: "equal", field: "a" } }));
exactly<Maybe<never>>()(output("forbidden"));
exactly<{ a: unknown[] }>()(output("array"));
exactly<{ a: number[] }>()(output({ type: "array", items: "number", convert: true }));
exactly<{ a: number[] | number }>()(input({ type: "array", items: "number", convert: true }));
exactly<{ a: ("x" | "y")[] }>()(output({ type: "array", enum: ["x", "y"] }));
exactly<{ a: [string, number] | [] }>()(output({ type: "tuple", items: ["string", "number"] }));
exactly<{ a: [string | null | undefined] }>()(
  output({ type: "tuple", items: ["string|optional"], empty: false }),
);
exactly<{ a: Record<string, any> }>()(output("object"));
exactly<{ a: { b: string } }>()(output({ type: "object", props: { b: "string" }, strict: "remove" }));
exactly<{ a: { b: string } }>()(output({ type: "object", properties: { b: "string" }, props: { c: "any" } }));
exactly<{ a: { [key: string]: {} } }>()(output("record"));
exactly<{ a: { x?: number } }>()(
  output({ type: "record", key: { type: "string", enum: ["x"] }, value: "number" }),
);
exactly<{ a: RegExp }>()(output({ type: "class", instanceOf: RegExp }));
exactly<{ a: (...args: any[]) => any }>()(output("function"));
exactly<{ a: string }>()(output({ type: "objectID", convert: "hexString" }));
exactly<{ a: unknown }>()(output("myAlias"));
exactly<{ a: unknown }>()(output("string" as string));

exactly<{ a: string | number }>()(output({ type: "multi", rules: ["string|optional", { type: "number" }] }));
exactly<{ a: string | number }>()(output(["string|optional", "number"]));
exactly<Maybe<string | number>>()(output(["string|optional", { type: "number", optional: true }]));

exactly<Maybe<string>>()(output("string|optional"));
exactly<{ a: string | null }>()(output("string|nullable"));
exactly<{ a: number }>()(output("number|optional|default:5"));
exactly<Maybe<number>>()(input("number|default:5"));
exactly<{ a: number | null }>()(output({ type: "number", default: 5, nullable: true }));
exactly<{ a: number }>()(input({ type: "number", default: null }));
exactly<{ a: string | 5 }>()(output("string|default:5"));
exactly<{ a: Date | string }>()(output({ type: "date", default: new Date() }));
exactly<{ a: Date }>()(output({ type: "date", default: () => new Date() }));
exactly<{ a: string[] }>()(output({ type: "array", items: "string", default: [] }));
exactly<{ a: { b?: number } }>()(output({ type: "object", props: { b: "number|default:1" }, default: {} }));

exactly<Maybe<string[][]>>()(output(" string[][] | optional "));
exactly<{ a: string }>()(output("string|no-optional"));
exactly<{ a: string }>()(output("string|optional:false"));
exactly<{ a: string }>()(output("string|number"));
exactly<Maybe<{ b: number }>>()(output({ $$type: "object|optional", b: "number" }));
exactly<{ a: Record<string, any>[] }>()(output({ $$type: "object[]", b: "number" }));
exactly<{ type: string }>()(root({ $$strict: "remove", $$async: true, type: "string" }));
exactly<string[]>()(root({ $$root: true, type: "array", items: "string" }));
exactly<string | number>()(root(["string", "number"]));

const mixin = defineMixin({
  actions: {
    get: { params: { a: { type: "string", optional: true }, b: "string|optional", c: "date" }, handler() {} },
    clear: { params: { a: "string" }, handler() {} },
  },
});

defineService({
  name: "rules",
  mixins: [mixin],
  actions: {
    get: {
      params: { a: { type: "number" }, b: { type: "number" }, $$strict: "remove" },
      handler(ctx) {
        exactly<{ a?: number | null | undefined; b: number; c: Date }>()(ctx.params);
        // @ts-expect-error
        ctx.params.d;
      },
    },
    clear: { params: null, handler: (ctx) => exactly<unknown>()(ctx.params) },
    many: {
      params: { $$root: true, type: "array", items: { $$type: "object", id: { type: "number", min: 1 } } },
      handler: (ctx) => exactly<{ id: number }[]>()(ctx.params),
    },
    list: {
      params: { sort: { type: "enum", values: ["up", "down"] } },
      handler: (ctx) => exactly<{ sort: "up" | "down" }>()(ctx.params),
    },
  },
});
