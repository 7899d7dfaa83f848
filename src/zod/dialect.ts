import type { Parser } from "../params/parser";
import { zod3 } from "./dialect-3";
import { zod4, zod4Mini } from "./dialect-4";
import { loadZod } from "./load";

/** A Zod schema of either generation and any copy. Their types share too little to name. */
export type AnyZod = any;

export type Shape = Record<string, AnyZod>;

/** What is done differently in Zod 3 and Zod 4. */
export interface Dialect {
  /** The library, loaded on first use. */
  library(): AnyZod;
  /** The schema's kind in lower case: "object", "optional" and so on. */
  kind(schema: AnyZod): string;
  definition(schema: AnyZod): AnyZod;
  /** A copy of a schema with parts of its definition replaced. */
  copy(schema: AnyZod, changes: object): AnyZod;
  withShape(object: AnyZod, shape: Shape): AnyZod;
  withElement(array: AnyZod, element: AnyZod): AnyZod;
  withOtherKeys(object: AnyZod, rule: "strip" | "strict" | "passthrough"): AnyZod;
  required(field: AnyZod): AnyZod;
  refine(schema: AnyZod, check: unknown, params: unknown): AnyZod;
  superRefine(schema: AnyZod, check: unknown): AnyZod;
  /** An eager one gives a promise only if a callback did. */
  parser(schema: AnyZod, isEager?: boolean): Parser;
  jsonSchema(schema: AnyZod): object;
}

/** `undefined` for another library's schema, and for a Zod 4 schema that was deep-cloned. */
export function dialectOf(schema: AnyZod): Dialect | undefined {
  if (schema?._zod) return schema._zod.traits?.has("ZodType") ? zod4 : zod4Mini;
  return typeof schema?._parse === "function" && schema._def ? zod3 : undefined;
}

/** The generation that `import { z } from "zod"` gives. */
export const installedDialect = () => dialectOf(loadZod("zod").z.never()) as Dialect;
