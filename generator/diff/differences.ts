import { fingerprint } from "../contracts/fingerprint";
import type { Declarations, Element, ObjectShape, Shape } from "../contracts/shape";
import { unionOf } from "../contracts/shape-builders";
import { isKeyword, variantsOf } from "../contracts/shape-queries";

/** What stands at a path on one side. */
export interface Part {
  shape: Shape;
  optional: boolean;
  /** Its members that have no counterpart on the other side. The others are compared further down. */
  unmatched: Shape;
}

/** A side is missing where it has no such field. */
export interface Difference {
  path: string[];
  old?: Part | undefined;
  new?: Part | undefined;
  /** What the missing side allows under keys that it does not name. */
  others?: Part | undefined;
}

type Pair = {
  path: string[];
  old: Element | undefined;
  new: Element | undefined;
  others?: Element | undefined;
};

/**
 * The deepest places where two types differ, nearest first. Whether that matters is for the compiler to say.
 * A declaration is entered once, so a change in it is listed under the first path that leads there.
 */
export function findDifferences(before: Shape, after: Shape, declarations: Declarations): Difference[] {
  const found: Difference[] = [];
  const entered = new Map<Shape, Set<Shape>>();
  const pending: Pair[] = [{ path: [], old: { shape: before }, new: { shape: after } }];
  for (const { path, old, new: next, others } of pending) {
    const olds = old ? variantsOf(old.shape, declarations) : [];
    const news = next ? variantsOf(next.shape, declarations) : [];
    for (const [left, right] of takePairs(olds, news, declarations)) {
      if (entered.get(left)?.has(right)) continue;
      entered.set(left, (entered.get(left) ?? new Set()).add(right));
      const [lefts, rights] = [stepsOf(left), stepsOf(right)];
      for (const key of new Set([...lefts.keys(), ...rights.keys()]))
        pending.push({
          path: [...path, key.replace(/^\S+ /, "")],
          old: lefts.get(key),
          new: rights.get(key),
          others: (lefts.has(key) ? rights : lefts).get("index0 *"),
        });
    }
    if (old && next && olds.length + news.length === 0 && !old.optional === !next.optional) continue;
    // The checker fills a union's members up with one another's keys, as `key?: undefined`.
    if ([old, next].every((side) => !side || (side.optional && isKeyword(side.shape, "never")))) continue;
    const part = (element: Element | undefined, rest: Shape[]) =>
      element && { shape: element.shape, optional: Boolean(element.optional), unmatched: unionOf(rest) };
    found.push({
      path,
      old: part(old, olds),
      new: part(next, news),
      others: part(others, others ? [others.shape] : []),
    });
  }
  return found;
}

/** Removes the members that have a counterpart from both lists, and returns those worth a closer look. */
function takePairs(olds: Shape[], news: Shape[], declarations: Declarations): [Shape, Shape][] {
  const pairs: [Shape, Shape][] = [];
  const take = (keyOf: (shape: Shape) => string | undefined, isEqual = false) => {
    if (olds.length === 0 || news.length === 0) return;
    const [lefts, rights] = [groupBy(olds, keyOf), groupBy(news, keyOf)];
    for (const [key, [left, otherLeft]] of lefts) {
      const [right, otherRight] = rights.get(key) ?? [];
      if (!left || !right || (!isEqual && (otherLeft || otherRight))) continue;
      for (const each of lefts.get(key) ?? []) olds.splice(olds.indexOf(each), 1);
      for (const each of rights.get(key) ?? []) news.splice(news.indexOf(each), 1);
      if (!isEqual) pairs.push([left, right]);
    }
  };
  take(layoutOf);
  take(
    (shape) =>
      shape.kind === "literal" || shape.kind === "keyword"
        ? JSON.stringify(shape)
        : fingerprint(shape, declarations),
    true,
  );
  take((shape) => (shape.kind === "object" ? tagsOf(shape) : undefined));
  take((shape) => (shape.kind === "object" && tagsOf(shape) ? undefined : layoutOf(shape)));
  return pairs;
}

function groupBy(shapes: Shape[], keyOf: (shape: Shape) => string | undefined): Map<string, Shape[]> {
  const groups = new Map<string, Shape[]>();
  for (const shape of shapes) {
    const key = keyOf(shape);
    if (key) groups.set(key, [...(groups.get(key) ?? []), shape]);
  }
  return groups;
}

/** Equal for containers whose parts can be laid side by side. */
function layoutOf(shape: Shape): string | undefined {
  if (shape.kind === "array") return "array";
  if (shape.kind === "tuple") return `tuple ${shape.elements.map(({ rest, optional }) => [rest, optional])}`;
  if (shape.kind !== "object") return undefined;
  const keys = (shape.indexes ?? []).map(({ key }) => key).filter((key) => !isKeyword(key, "string"));
  return `object ${JSON.stringify(keys)}`;
}

/** What tells the members of a discriminated union apart. */
function tagsOf(object: ObjectShape): string | undefined {
  const tags = object.fields
    .filter(({ shape }) => shape.kind === "literal")
    .map((field) => JSON.stringify(field));
  return tags.length > 0 ? `${layoutOf(object)} ${tags.sort()}` : undefined;
}

/** Each key is a word that keeps it unique, and then the step of the path. */
function stepsOf(shape: Shape): Map<string, Element> {
  if (shape.kind === "array") return new Map([["item []", { shape: shape.element }]]);
  if (shape.kind === "tuple")
    return new Map(shape.elements.map((element, index) => [`item [${index}]`, element]));
  if (shape.kind !== "object") return new Map();
  return new Map<string, Element>([
    ...shape.fields.map((field) => [`field ${field.name}`, field] as const),
    ...(shape.indexes ?? []).map(
      ({ value }, rank) => [`index${rank} *`, { shape: value, optional: true }] as const,
    ),
  ]);
}
