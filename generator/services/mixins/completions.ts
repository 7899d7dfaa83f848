import type { Field, Shape } from "../../contracts/shape";
import {
  intersectionOf,
  keyword,
  literal,
  objectOf,
  unionOf,
  withOtherKeys,
} from "../../contracts/shape-builders";
import type { BuiltinHost } from "../builtin";
import { declareFor, string, unknown } from "./parts";

/** The names that a database action's params may mention. */
export interface Names {
  /** What a result may hold. */
  selectable: string[];
  /** What the database holds, dotted paths included. */
  stored: string[];
  populated: string[];
}

/** Any text, though unlike `string` it does not swallow the literals beside it, which editors then offer. */
export const otherText = intersectionOf([string, objectOf([])]);

const reshapes = { text: "Leaves keys out of the result, though the result's type still lists them." };

/**
 * Offers the entity's names without insisting on them: a text may hold several, or come from a request, and
 * a table may have more columns than the service lists.
 */
export function completions(host: BuiltinHost, names: Names, query?: Shape): Field[] {
  const offer = (suffix: string, offered: string[]) => {
    const name =
      offered.length > 0
        ? declareFor(host, suffix, () => unionOf([...offered.map(literal), otherText]))
        : string;
    return unionOf([name, { kind: "array", element: name, readonly: true }]);
  };
  const selection = offer("Field", names.selectable);
  const openQuery = () =>
    withOtherKeys(
      objectOf(names.stored.map((name) => ({ name, shape: unknown, optional: true }))),
      keyword("any"),
    );
  return [
    { name: "fields", shape: selection, doc: reshapes },
    { name: "excludeFields", shape: selection, doc: reshapes },
    { name: "searchFields", shape: selection },
    {
      name: "sort",
      shape: offer(
        "Sort",
        names.stored.flatMap((name) => [name, `-${name}`]),
      ),
    },
    { name: "populate", shape: offer("Populate", names.populated) },
    ...(query || names.stored.length > 0
      ? [{ name: "query", shape: unionOf([query ?? declareFor(host, "Query", openQuery), string]) }]
      : []),
  ];
}
