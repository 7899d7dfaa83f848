import { type Model, mapContracts } from "../contracts/model";
import type { Shape } from "../contracts/shape";
import { mapParts, unionOf } from "../contracts/shape-builders";
import { isKeyword, membersOf } from "../contracts/shape-queries";

const id = "converted boolean";
const spellings = [0, 1, "0", "1", "true", "false", "on", "off"];

const isSpelling = (shape: Shape) =>
  isKeyword(shape, "boolean") ||
  (shape.kind === "literal" && spellings.some((value) => value === shape.value));

/** Names the nine things that a boolean rule with `convert` takes, where a file would list them more than once. */
export function withBooleansNamed(model: Model): Model {
  let uses = 0;
  let named: Shape | undefined;
  const rename = (shape: Shape): Shape => {
    const members = membersOf(shape);
    if (members.filter(isSpelling).length <= spellings.length) return mapParts(shape, rename);
    uses++;
    named = unionOf(members.filter(isSpelling));
    return unionOf([{ kind: "reference", id }, ...members.filter((each) => !isSpelling(each)).map(rename)]);
  };
  const renamed = mapContracts(model, rename);
  const declarations = Object.fromEntries(
    Object.entries(model.declarations).map(([key, each]) => [key, { ...each, shape: rename(each.shape) }]),
  );
  return named && uses > 1
    ? { ...renamed, declarations: { ...declarations, [id]: { name: "BooleanLike", shape: named } } }
    : model;
}
