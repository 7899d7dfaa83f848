import type { Shape } from "../../contracts/shape";
import { globalType } from "../../contracts/shape-builders";
import type { ts } from "../../load/compiler";

/** How TypeScript 5.4 spells what later libraries have renamed, or have given more type parameters. */
const spellings: [pattern: RegExp, typeArguments: number, name?: string][] = [
  [/^(?:Buffer|DataView|ArrayBufferView|(?:Big)?(?:Int|Uint|Float)\d+(?:Clamped)?Array)$/, 0],
  [/^(?:Async)?Iterable(?:Iterator)?$/, 1],
  [/^(?:\w*AsyncIteratorObject|\w+AsyncIterator|NodeJS\.AsyncIterator)$/, 1, "AsyncIterableIterator"],
  [/^(?:IteratorObject|[\w.]+(?<!Async|Iterable)Iterator)$/, 1, "IterableIterator"],
];

/** A global type, in a form that every supported compiler knows. */
export function portableGlobal(
  name: string,
  args: readonly ts.Type[],
  visitAll: (types: readonly ts.Type[]) => Shape[],
): Shape {
  const [, count = args.length, older = name] = spellings.find(([pattern]) => pattern.test(name)) ?? [];
  return globalType(older, ...visitAll(args.slice(0, count)));
}
