import type { Shape } from "./shape";
import { arrayOf, keyword, literal, objectOf, recordOf } from "./shape-builders";

const entries = <Value>(names: string, value: Value) =>
  names.split(/\s+/).map((name) => [name, value] as const);

/** Not `{}`, which would admit anything. Whatever is read from such an object is `undefined`. */
export const emptied = recordOf(keyword("undefined"));

/** An error's own fields are not enumerable, unless somebody assigned them. */
const errorFields = ["name", "message", "stack"].map((name) => ({
  name,
  shape: keyword("string"),
  optional: true,
}));

/** What `JSON.stringify` makes of the platform's types whose declarations do not show it. */
export const builtinForms = new Map<string, Shape>([
  ...entries("Date URL", keyword("string")),
  [
    "Buffer",
    objectOf([
      { name: "type", shape: literal("Buffer") },
      { name: "data", shape: arrayOf(keyword("number")) },
    ]),
  ],
  ...entries(
    `Int8Array Uint8Array Uint8ClampedArray Int16Array Uint16Array Int32Array Uint32Array Float32Array Float64Array`,
    recordOf(keyword("number")),
  ),
  // Inside other data a stream is not piped, and only its inner state arrives.
  ["NodeJS.ReadableStream", recordOf(keyword("unknown"))],
  ...entries("BigInt64Array BigUint64Array Function", keyword("never")),
  ...entries(
    `Map ReadonlyMap WeakMap Set ReadonlySet WeakSet WeakRef RegExp Promise ArrayBuffer SharedArrayBuffer DataView
    Generator AsyncGenerator URLSearchParams Blob File Headers FormData Request Response`,
    emptied,
  ),
  ...entries("Error TypeError RangeError SyntaxError AggregateError", objectOf(errorFields)),
]);

/** The JSON Schema formats of those that become strings. */
export const builtinFormats = new Map([
  ["Date", "date-time"],
  ["URL", "uri"],
]);

export const builtinForm = (shape: Shape) =>
  shape.kind === "global" ? builtinForms.get(shape.name) : undefined;
