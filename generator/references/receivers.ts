import { ts } from "../load/compiler";
import { isThis, parametersOf, unwrap, written } from "../load/syntax";
import { variableAt } from "../load/variables";
import type { Sources } from "./reference";

/** Whether an expression is a Moleculer context or broker: by its place, its type, or, if untyped, its name. */
export function isContextOrBroker(
  { types: { checker }, owners }: Pick<Sources, "types" | "owners">,
  expression: ts.Expression,
): boolean {
  const node = unwrap(expression);
  const declaration = ts.isIdentifier(node) ? checker.getSymbolAtLocation(node)?.valueDeclaration : undefined;
  if (declaration && ts.isParameter(declaration) && parametersOf(declaration.parent)[0] === declaration) {
    if (owners.of(declaration.parent).some((owner) => owner.takesContext)) return true;
  }
  if (
    ts.isPropertyAccessExpression(node) &&
    node.name.text === "broker" &&
    isThis(node.expression) &&
    owners.at(node).length > 0
  )
    return true;
  const type = checker.getNonNullableType(checker.getTypeAtLocation(node));
  if (!(type.flags & ts.TypeFlags.Any)) return ["call", "mcall"].every((name) => type.getProperty(name));
  const name = ts.isPropertyAccessExpression(node) ? node.name : node;
  return ts.isIdentifier(name) && /^[$_]?(?:ctx|\w*Ctx|context|\w*[bB]roker)$/.test(name.text);
}

/** An untyped `this` or parameter, such as a cron job's, that is called with the name of one of our services. */
export function looksLikeCall(
  { types: { checker }, services }: Pick<Sources, "types" | "services">,
  receiver: ts.Expression,
  name: ts.Expression,
): boolean {
  const node = written(receiver);
  if (!ts.isStringLiteralLike(name) || !services.some(({ prefix }) => name.text.startsWith(`${prefix}.`)))
    return false;
  if (isThis(node)) return !checker.getTypeAtLocation(node).getProperty("call");
  const declaration = ts.isIdentifier(node) ? variableAt(checker, node)?.valueDeclaration : undefined;
  return Boolean(
    declaration && ts.isParameter(declaration) && checker.getTypeAtLocation(node).flags & ts.TypeFlags.Any,
  );
}
