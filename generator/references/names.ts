import { evaluate } from "../evaluate/language/expressions";
import { Scope } from "../evaluate/scope";
import { member, newObject, primitive } from "../evaluate/value-builders";
import { alternatives, textOf } from "../evaluate/value-queries";
import { ts } from "../load/compiler";
import { unwrap, walk, written } from "../load/syntax";
import type { Sources } from "./reference";

/** The strings that a name argument may be; nothing if it is built at run time. */
export function namesAt(sources: Omit<Sources, "services">, node: ts.Expression): string[] | undefined {
  if (ts.isSpreadElement(node)) return undefined;
  if (!ts.isAssertionExpression(node)) return namesByType(sources, node);
  // A cast does not change which name is sent. On a literal, where the compiler needs none, `as Dynamic` asks us not to look.
  const inner = written(node);
  if (!/\bDynamic(?:Name)?$/.test(node.type.getText()))
    return namesByType(sources, inner) ?? namesByType(sources, node);
  const isNeeded =
    !ts.isStringLiteralLike(inner) &&
    sources.types.checker.getTypeAtLocation(inner).flags & ts.TypeFlags.String;
  return isNeeded ? evaluateNames(sources, inner) : undefined;
}

function namesByType(sources: Omit<Sources, "services">, expression: ts.Expression): string[] | undefined {
  const node = unwrap(expression);
  if (ts.isStringLiteralLike(node) && !ts.isAssertionExpression(expression)) return [node.text];
  const type = sources.types.checker.getTypeAtLocation(expression);
  const members = type.isUnion() ? type.types : [type];
  if (members.every((each) => each.isStringLiteral())) return members.map((each) => each.value);
  return ts.isAssertionExpression(expression) ? undefined : evaluateNames(sources, node);
}

/** Evaluates a name that the checker only knows to be a string, such as `NAMES.users` or `${this.name}.get`. */
function evaluateNames(sources: Omit<Sources, "services">, node: ts.Expression): string[] | undefined {
  const { evaluator } = sources;
  const { checker, program } = sources.types;
  const owners = sources.owners.at(node);
  const file = program.getSourceFile(node.getSourceFile().fileName) ?? node.getSourceFile();
  const closed = ts.findAncestor(
    node,
    (holder) => ts.isFunctionLike(holder) && sources.owners.of(holder).length > 0,
  );
  let isConstant = true;
  walk(node, (part) => {
    const isVariable =
      ts.isIdentifier(part) && !(ts.isPropertyAccessExpression(part.parent) && part.parent.name === part);
    const declaration = isVariable ? checker.getSymbolAtLocation(part)?.declarations?.[0] : undefined;
    const home =
      declaration &&
      ts.findAncestor(declaration, (holder) => ts.isFunctionLike(holder) || ts.isBlock(holder));
    const isCaptured =
      home && closed && home !== closed && ts.findAncestor(closed, (holder) => holder === home);
    const isMutable =
      declaration &&
      ts.isVariableDeclaration(declaration) &&
      !(declaration.parent.flags & ts.NodeFlags.Const);
    if ((home && !isCaptured) || isMutable) isConstant = false;
  });
  if (!isConstant) return undefined;
  const names = (owners.length > 0 ? owners : [undefined]).flatMap((owner) => {
    const outer = owner && closed ? owner.value.scope : evaluator.modules.scopeOf(file);
    const origin = { node, scope: outer };
    const self = newObject(origin);
    self.gaps.push(self);
    for (const key of ["name", "fullName"] as const)
      if (owner) self.members.set(key, member(primitive(owner.service[key], origin)));
    const scope = new Scope({ node, self, returns: [] }, outer);
    return alternatives(evaluator.afresh(origin, () => evaluate(evaluator, node, scope))).map(textOf);
  });
  return names.every((name) => name !== undefined) ? [...new Set(names)] : undefined;
}
