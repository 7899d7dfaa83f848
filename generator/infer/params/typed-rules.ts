import { dataOfType, knownData } from "../../checker/known-data";
import type { TypeQueries } from "../../checker/type-queries";
import type { Shape } from "../../contracts/shape";
import { isKeyword, partsOf } from "../../contracts/shape-queries";
import { mergeDefaults } from "../../evaluate/deep-merge";
import { toPlain } from "../../evaluate/to-plain";
import type { Member, Value } from "../../evaluate/value";
import { heldBy } from "../../load/syntax";
import type { ActionDefinition } from "../../services/definitions";
import { readValidatorSchema } from "../../validators/fastest";
import type { Annotations } from "./annotations";
import { isRules, mergeRules, withFieldDocs } from "./rules";

/** What our `define*` helpers make of fastest-validator's rules, without the cost of checking their calls. */
export class TypedRules {
  private readonly outputs = new Map<ActionDefinition, Shape | undefined>();

  constructor(
    private readonly types: TypeQueries,
    private readonly annotations: Annotations,
  ) {}

  /** What the handler gets, where the compiler knows enough of the rules to leave nothing vague. */
  exactOutput(action: ActionDefinition): Shape | undefined {
    if (!this.outputs.has(action)) this.outputs.set(action, this.read(action));
    return this.outputs.get(action);
  }

  private read({ params: [first, ...inherited] }: ActionDefinition): Shape | undefined {
    if (!first || ![first, ...inherited].every(isRules)) return undefined;
    const layers = [first, ...inherited].map((layer) => this.known(layer));
    if (!layers.every((layer) => layer !== undefined)) return undefined;
    const rules = layers.reduceRight((loser, upper) => mergeDefaults(upper, loser));
    if (hasVagueDefault(rules)) return undefined;
    const { shape, problems } = readValidatorSchema(toPlain(rules), { view: "output" });
    return problems.length === 0 && isExact(shape)
      ? withFieldDocs(shape, mergeRules([first, ...inherited]))
      : undefined;
  }

  /** Literals are kept only inside a helper's call. */
  private known(layer: Member): Value | undefined {
    const { types } = this;
    const { node } = layer;
    const expression = heldBy(node);
    if (!expression) return undefined;
    return this.annotations.isInOurHelper(node)
      ? knownData(types, expression)
      : dataOfType(types, types.typeAt(layer), node);
  }
}

/** A default is not validated, so its own type counts. */
function hasVagueDefault(rules: Value): boolean {
  if (rules.kind === "array") return rules.items.some(hasVagueDefault);
  return (
    rules.kind === "object" &&
    [...rules.members].some(
      ([key, { value }]) => (key === "default" && value.kind === "unknown") || hasVagueDefault(value),
    )
  );
}

function isExact(shape: Shape): boolean {
  if (shape.kind === "global") return shape.name === "Date";
  const isVague =
    isKeyword(shape, "any", "unknown", "object", "never") ||
    (shape.kind === "object" && shape.fields.length === 0);
  return !isVague && partsOf(shape).every(isExact);
}
