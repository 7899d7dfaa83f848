import { ts } from "../load/compiler";
import { accessedKey, awaitedIn, isThis, parametersOf, written } from "../load/syntax";
import type { Owners } from "../services/owners";
import type { Sources } from "./reference";

/** Whether an expression is a Moleculer context or broker: by its place, its type, or, if untyped, its name. */
export function isContextOrBroker(
  sources: Pick<Sources, "types" | "owners">,
  expression: ts.Expression,
  depth = 0,
): boolean {
  const {
    types: { checker },
    owners,
  } = sources;
  const node = awaitedIn(expression);
  const isOne = (part: ts.Expression) => depth < 8 && isContextOrBroker(sources, part, depth + 1);
  if (ts.isConditionalExpression(node)) return isOne(node.whenTrue) || isOne(node.whenFalse);
  if (ts.isBinaryExpression(node)) return isOne(node.right) || isOne(node.left);
  const declaration = ts.isIdentifier(node) ? checker.getSymbolAtLocation(node)?.valueDeclaration : undefined;
  if (isOwnContext(owners, checker, node)) return true;
  const type = checker.getNonNullableType(checker.getTypeAtLocation(node));
  if (!(type.flags & ts.TypeFlags.Any)) return ["call", "mcall"].every((name) => type.getProperty(name));
  const value =
    declaration &&
    ts.isVariableDeclaration(declaration) &&
    ts.isIdentifier(declaration.name) &&
    declaration.initializer;
  const named = ts.isCallExpression(node) ? written(node.expression) : node;
  const name = ts.isIdentifier(named) ? named.text : (accessedKey(named) ?? "");
  return /^[$_]?(?:ctx|\w*Ctx|context|\w*[bB]roker)$/.test(name) || Boolean(value && isOne(value));
}

/** Something untyped, such as a cron job's `this`, whose `call` is given what looks like an action's name. */
export function looksLikeCall(
  { types: { checker } }: Pick<Sources, "types">,
  receiver: ts.Expression,
  name: ts.Expression,
): boolean {
  const node = written(receiver);
  if (!ts.isStringLiteralLike(name) || !/^[\w$-]+(?:\.[\w$-]+)+$/.test(name.text)) return false;
  const type = checker.getTypeAtLocation(node);
  return isThis(node) ? !type.getProperty("call") : Boolean(type.flags & ts.TypeFlags.Any);
}

/** A handler's first parameter, or a service's `this.broker`. */
export function isOwnContext(owners: Owners, checker: ts.TypeChecker, node: ts.Expression): boolean {
  if (ts.isPropertyAccessExpression(node))
    return node.name.text === "broker" && isThis(node.expression) && owners.at(node).length > 0;
  const declaration = ts.isIdentifier(node) ? checker.getSymbolAtLocation(node)?.valueDeclaration : undefined;
  const isFirst =
    declaration && ts.isParameter(declaration) && parametersOf(declaration.parent)[0] === declaration;
  return Boolean(isFirst && owners.of(declaration.parent).some((owner) => owner.takesContext));
}
