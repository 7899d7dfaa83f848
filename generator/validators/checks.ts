import { createHash } from "node:crypto";
import { toPlain } from "../evaluate/to-plain";
import type { External, Value } from "../evaluate/value";
import { alternatives, own, truthOf } from "../evaluate/value-queries";
import { ts } from "../load/compiler";
import { printPath } from "../print/path";
import { expandRule } from "./fastest/rule";

const words = (text: string) => new Set(text.split(/\s+/));

/** fastest-validator's rules whose type says all that they ask, and the options that ask more. */
const plainRules = words(
  "any array boolean class date enum forbidden function multi number object record string tuple",
);
const ruleOptions =
  words(`min max length pattern contains alpha numeric alphanum alphadash hex singleLine base64 integer
  positive negative notEqual unique minProps maxProps field version mode custom check`);

/** Zod's functions and methods that refuse nothing which the input type admits. */
const plainCalls =
  words(`ZodParams string number boolean date bigint object looseObject array tuple rest record partialRecord map set
  union discriminatedUnion intersection and or literal enum nativeEnum extract exclude keyof optional nullable nullish
  nonoptional default _default prefault catch describe meta brand readonly any unknown null undefined void never lazy
  extend safeExtend merge pick omit partial required deepPartial passthrough strip loose catchall transform pipe
  check trim toLowerCase toUpperCase instanceof unwrap`);

/** One schema may be used under many paths, and a large one under too many. */
const mostSteps = 20_000;

/** Collects what schemas demand beyond their types, so that `diff` can see a demand grow. */
export class Checks {
  readonly byPath: Record<string, string[]> = {};
  private readonly open = new Set<Value>();
  private readonly copies = new Map<Value, unknown>();
  private steps = 0;

  addRules(schema: Value, path: string[] = []): void {
    if (schema.kind !== "object" || own(schema, "$$root")) return void this.addRule(schema, path);
    for (const [key, { value }] of schema.members) {
      if (!key.startsWith("$$")) this.addRule(value, [...path, key]);
      else if (key === "$$strict" && toPlain(value) === true) this.add(path, "strict");
    }
  }

  addZod(schema: Value, path: string[] = []): void {
    // A schema may hold itself.
    if (this.open.has(schema) || ++this.steps > mostSteps) return;
    this.open.add(schema);
    for (const value of alternatives(schema)) {
      if (value.kind === "external") this.addZodCall(value, path);
      else if (value.kind === "array") for (const item of value.items) this.addZod(item, path);
      else if (value.kind === "object") {
        for (const [key, each] of value.members) this.addZod(each.value, [...path, key]);
        for (const gap of value.gaps) if (gap !== value) this.addZod(gap, path);
      }
    }
    this.open.delete(schema);
  }

  private addZodCall({ parent, args, path: chain }: External, path: string[]): void {
    const name = (args && /(\w+)\(\)$/.exec(chain)?.[1]) ?? "";
    const [first, second] = args ?? [];
    const inside = /^(?:array|tuple|set)$/.test(name)
      ? [...path, "[]"]
      : /^(?:record|catchall)$/.test(name)
        ? [...path, "*"]
        : path;
    const isWrapping = name === "array" && !first;
    if (parent) this.addZod(parent, isWrapping ? inside : path);
    if (name === "ZodParams") {
      for (const option of ["strict", "strictObject", "refine", "superRefine"]) {
        const given = own(second, option);
        if (given && truthOf(given) !== false)
          this.add(path, option.startsWith("strict") ? "strict" : `${option} ${describe(given)}`);
      }
    } else if (/^strict(?:Object)?$/.test(name)) this.add(path, "strict");
    else if (/\bcoerce\.(?:number|date|bigint)\(\)$/.test(chain)) this.add(path, `${name} from text`);
    else if (name && !plainCalls.has(name)) {
      // A text that stands first is the message, unless the check compares with one.
      const isMessage =
        first?.kind === "object" ||
        (first?.kind === "primitive" && typeof first.value === "string" && !/With$|^includes$/.test(name));
      this.add(path, first && !isMessage ? `${name} ${describe(first)}` : name);
      return;
    }
    for (const arg of (name === "ZodParams" ? args?.slice(0, 1) : args) ?? []) this.addZod(arg, inside);
  }

  private addRule(written: Value, path: string[]): void {
    for (const value of ++this.steps > mostSteps || path.length > 16 ? [] : alternatives(written)) {
      const rule = value.kind === "array" ? undefined : expandRule(toPlain(value, this.copies));
      if (value.kind === "array") for (const item of value.items) this.addRule(item, path);
      if (typeof rule !== "object") continue;
      const isListed = typeof rule.items === "string" && value.kind === "primitive";
      if (isListed) this.addRule({ ...value, value: rule.items as string }, [...path, "[]"]);
      if (!plainRules.has(rule.type)) this.add(path, rule.type);
      if (rule.convert && /^(?:number|date)$/.test(rule.type)) this.add(path, `${rule.type} from text`);
      if (rule.strict === true && rule.type === "object") this.add(path, "strict");
      if (rule.empty === false) this.add(path, "not empty");
      for (const [option, setting] of Object.entries(rule)) {
        if (!ruleOptions.has(option) || setting === false || setting == null) continue;
        const given = own(value, option);
        this.add(path, setting === true ? option : `${option} ${given ? describe(given) : setting}`);
      }
      const parts = { rules: path, items: [...path, "[]"], value: [...path, "*"] };
      if (own(value, "$$type")) {
        this.addRules(value, path);
        continue;
      }
      for (const [key, below] of Object.entries(parts)) {
        const part = own(value, key);
        if (part && (key !== "value" || rule.type === "record")) this.addRule(part, below);
      }
      const fields = own(value, "properties") ?? own(value, "props");
      if (fields) this.addRules(fields, path);
    }
  }

  private add(path: string[], check: string): void {
    const key = printPath("params", path);
    this.byPath[key] = [...new Set([...(this.byPath[key] ?? []), check])].sort();
  }
}

/** A constant as it is, and code by a digest of its text. */
function describe(value: Value): string {
  if (value.kind === "primitive") return String(value.value);
  const text = value.node.getText();
  return ts.isRegularExpressionLiteral(value.node)
    ? text
    : `#${createHash("sha256")
        .update(text.replace(/[\s;,'"]/g, ""))
        .digest("hex")
        .slice(0, 8)}`;
}
