import { ts } from "../../load/compiler";
import { isFromPackage } from "../../load/syntax";
import type { ActionDefinition } from "../../services/definitions";
import { Checks } from "../../validators/checks";
import { isRules } from "./rules";

/** What the project's own schemas for one action name demand beyond their types. */
export function checksOf(actions: ActionDefinition[]): Record<string, string[]> | undefined {
  const checks = new Checks();
  for (const layer of actions.flatMap(({ params }) => params)) {
    const { node } = layer.value;
    if (isFromPackage(node)) continue;
    if (!isRules(layer)) checks.addZod(layer.value);
    // The rules of a known mixin stand at its import, and are the same in every project.
    else if (ts.isObjectLiteralExpression(node) || ts.isArrayLiteralExpression(node))
      checks.addRules(layer.value);
  }
  return Object.keys(checks.byPath).length > 0 ? checks.byPath : undefined;
}
