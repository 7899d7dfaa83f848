import { evaluate } from "../evaluate/language/expressions";
import { Scope } from "../evaluate/scope";
import { member, newObject, primitive } from "../evaluate/value-builders";
import { alternatives, textOf } from "../evaluate/value-queries";
import { ts } from "../load/compiler";
import { walk } from "../load/syntax";
import type { ServiceDefinition } from "../services/definitions";
import type { Spelling } from "./names";
import type { Sources } from "./reference";

/** Evaluates a name that the checker only knows to be a string, such as `NAMES.users` or `${this.name}.get`. */
export function evaluateNames(
  sources: Omit<Sources, "services">,
  node: ts.Expression,
  services?: ServiceDefinition[],
): Pick<Spelling, "names" | "literal"> | undefined {
  const { evaluator } = sources;
  const { checker, program } = sources.types;
  const all = sources.owners.at(node);
  const narrowed = all.filter(({ service }) => services?.includes(service));
  const owners = narrowed.length > 0 ? narrowed : all;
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
  const values = (owners.length > 0 ? owners : [undefined]).flatMap((owner) => {
    const outer = owner && closed ? owner.value.scope : evaluator.modules.scopeOf(file);
    const origin = { node, scope: outer };
    const self = newObject(origin);
    self.gaps.push(self);
    for (const key of ["name", "fullName"] as const)
      if (owner) self.members.set(key, member(primitive(owner.service[key], origin)));
    const scope = new Scope({ node, self, returns: [] }, outer);
    return alternatives(evaluator.afresh(origin, () => evaluate(evaluator, node, scope)));
  });
  const names = values.map(textOf);
  if (!names.every((name) => name !== undefined)) return undefined;
  const [literal, other] = new Set(values.map((value) => value.node));
  return { names, literal: literal && !other && ts.isStringLiteralLike(literal) ? literal : undefined };
}
