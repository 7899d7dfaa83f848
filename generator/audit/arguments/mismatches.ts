import { constraintsOf, unmetBy } from "../../contracts/constraints";
import type { Path } from "../../contracts/key-paths";
import type { Declarations, ObjectShape, Shape } from "../../contracts/shape";
import { isKeyword, resolveShape } from "../../contracts/shape-queries";
import type { ts } from "../../load/compiler";
import type { Argument, ObjectArgument } from "./argument";

/** A way in which an argument does not fit a shape. */
export type Mismatch = { path: Path; node: ts.Node; isCertain: boolean } & (
  | { kind: "missing" }
  | { kind: "mistyped"; given: Argument[]; wanted: Shape; demand?: string }
  /** `isRejected` by the shape; otherwise it merely does not name the key. `unused` are its keys that were not given. */
  | { kind: "extra"; isRejected: boolean; unused: string[] }
);

export const isFault = (mismatch: Mismatch) => mismatch.kind !== "extra" || mismatch.isRejected;
const isNothing = ({ kind }: Argument) => kind === "absent" || kind === "null";
const doubted = (mismatch: Mismatch): Mismatch => ({ ...mismatch, isCertain: false });
const mostSteps = 20_000;

/** Finds proof that no value which an argument may have fits a shape. What may fit, fits. */
export function findMismatches(root: Argument[], shape: Shape, declarations: Declarations): Mismatch[] {
  let steps = 0;
  const optionsOf = (wanted: Shape, depth = 0): Shape[] => {
    const resolved = resolveShape(wanted, declarations);
    if (resolved.kind === "import" && resolved.values) return optionsOf(resolved.values, depth + 1);
    return resolved.kind === "union" && depth < 16
      ? resolved.members.flatMap((each) => optionsOf(each, depth + 1))
      : [resolved];
  };

  const compare = (given: Argument[], wanted: Shape, path: Path): Mismatch[] => {
    if (path.length > 16 || ++steps > mostSteps) return [];
    const outcomes = given.map((each) => ({ each, found: compareOne(each, wanted, path) }));
    const fitting = outcomes.filter(({ found }) => !found.some(isFault));
    const failing = outcomes.filter((outcome) => !fitting.includes(outcome));
    const blamed = failing.find(({ each }) => !isNothing(each));
    if (fitting.some(({ each }) => !isNothing(each)))
      return given.length === 1 ? (fitting[0]?.found ?? []) : [];
    const isCertain = outcomes.every(({ found }) => found.some((each) => isFault(each) && each.isCertain));
    const found = (blamed ?? (fitting.length === 0 ? failing[0] : undefined))?.found ?? [];
    const present = given.filter((each) => !isNothing(each));
    return found
      .map((each) =>
        each.kind === "mistyped" && each.path === path && blamed ? { ...each, given: present } : each,
      )
      .map((each) => (isCertain ? each : doubted(each)));
  };

  const compareOne = (given: Argument, wanted: Shape, path: Path): Mismatch[] => {
    if (given.kind === "unknown") return [];
    const options = optionsOf(wanted);
    const attempts = options.flatMap((option) => {
      const found = attempt(given, option, path);
      return found ? [found] : [];
    });
    const cost = (found: Mismatch[]) =>
      found.reduce((sum, each) => sum + (!isFault(each) ? 1 : each.isCertain ? 1e6 : 1e3), 0);
    const [best] = attempts.sort((left, right) => cost(left) - cost(right));
    if (best) return best;
    const { node } = given;
    if (given.kind === "absent") return [{ kind: "missing", path, node, isCertain: !given.isDoubtful }];
    // Between nodes a date travels as text, so whether it fits depends on where the handler runs.
    const mayTravel = given.kind === "date" && options.some((option) => isKeyword(option, "string"));
    return [
      { kind: "mistyped", path, node, given: [given], wanted, isCertain: !mayTravel && !given.isClaimed },
    ];
  };

  /** Nothing where the value is of another kind altogether; else what is wrong inside it. */
  const attempt = (given: Argument, option: Shape, path: Path): Mismatch[] | undefined => {
    const constraints = constraintsOf(option);
    const demand =
      constraints &&
      unmetBy(
        "value" in given ? given.value : undefined,
        given.kind === "array" ? given.length : undefined,
        constraints,
      );
    if (demand)
      return [
        {
          kind: "mistyped",
          path,
          node: given.node,
          given: [given],
          wanted: option,
          demand,
          isCertain: !given.isClaimed,
        },
      ];
    if (option.kind === "intersection") {
      const parts = option.members.map((member) => compareOne(given, member, path).filter(isFault));
      // A branded primitive is a primitive and an object at once.
      if (given.kind !== "object") return parts.some((part) => part.length === 0) ? [] : undefined;
      return parts.flat();
    }
    if (option.kind === "object" && given.kind === "object") return compareFields(given, option, path);
    if (option.kind === "array" && given.kind === "array")
      return given.items().flatMap((item, index) => compare(item, option.element, [...path, index]));
    if (option.kind === "tuple" && given.kind === "array") {
      if (given.length === undefined || option.elements.some((each) => each.optional || each.rest)) return [];
      if (given.length !== option.elements.length) return undefined;
      const items = given.items();
      return option.elements.flatMap(({ shape }, index) =>
        compare(items[index] ?? [], shape, [...path, index]),
      );
    }
    return mayBe(given, option) ? [] : undefined;
  };

  const compareFields = (given: ObjectArgument, { fields, indexes }: ObjectShape, path: Path): Mismatch[] => {
    const found = fields.flatMap(({ name, shape, optional }) => {
      const value = given.field(name);
      const inner = compare(value, shape, [...path, name]);
      return optional
        ? inner.filter((each) => each.kind !== "missing" || each.path.length > path.length + 1)
        : inner;
    });
    const names = fields.map(({ name }) => name);
    const unused = names.filter((name) => !given.keys.has(name));
    const others = indexes?.length === 1 ? indexes[0]?.value : undefined;
    const isRejected = others !== undefined && isKeyword(others, "never");
    for (const [key, node] of given.keys) {
      if (names.includes(key)) continue;
      const value = given.field(key);
      // A key whose value is `undefined` is dropped on its way to another node.
      const isCertain = !value.every(({ kind }) => kind === "absent");
      if (isRejected || (!indexes && fields.length > 0))
        found.push({ kind: "extra", path: [...path, key], node, isRejected, unused, isCertain });
      else if (others) found.push(...compare(value, others, [...path, key]));
    }
    return found;
  };
  return compare(root, shape, []);
}

/** Whether a value may be of a shape that holds no parts to compare. */
function mayBe(given: Argument, shape: Shape): boolean {
  const { kind } = given;
  const value = "value" in given ? given.value : undefined;
  const isObject = ["object", "array", "date", "function"].includes(kind);
  switch (shape.kind) {
    case "keyword":
      if (isKeyword(shape, "undefined", "void")) return kind === "absent";
      return shape.name === "object" ? isObject : isKeyword(shape, "any", "unknown") || shape.name === kind;
    case "literal":
      return typeof shape.value === kind && (value === undefined || value === shape.value);
    case "bigint-literal":
      return kind === "bigint";
    case "template": {
      const isNumeric = shape.texts.join("") === "" && shape.spans.every((span) => isKeyword(span, "number"));
      return kind === "string" && (!isNumeric || value === undefined || !Number.isNaN(Number(value)));
    }
    case "object":
      if (shape.fields.length === 0 && !shape.indexes) return !isNothing(given);
      return kind === "date" || (kind === "array" && shape.fields.some(({ name }) => name === "length"));
    case "function":
      return kind === "function";
    case "global":
      return shape.name === "Date" ? kind === "date" : !isNothing(given);
    case "import":
      return shape.of === "type" || !isNothing(given);
    default:
      return false;
  }
}

/** `items[0].id` */
export function pathText(path: Path): string {
  return path
    .map((step, index) => (typeof step === "number" ? `[${step}]` : index > 0 ? `.${step}` : step))
    .join("");
}
