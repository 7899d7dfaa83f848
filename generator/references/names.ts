import { evaluate } from "../evaluate/language/expressions";
import { Scope } from "../evaluate/scope";
import { member, newObject, primitive } from "../evaluate/value-builders";
import { alternatives, textOf } from "../evaluate/value-queries";
import type { Inference } from "../infer/inference";
import { graftedType } from "../infer/results/call-types";
import { ts } from "../load/compiler";
import { isMethodCall, isSiblingCall, isThis, parametersOf, unwrap, walk } from "../load/syntax";
import { findOwners, type Owner } from "../services/owners";

/** Knows which calls in the source go to Moleculer, to what name, and from which service. */
export class CallSites {
  /** Copies of functions that were made for one owner are added as they are made. */
  readonly owners: Map<ts.Node, Owner[]>;

  constructor(private readonly inference: Inference) {
    this.owners = findOwners(inference.services);
  }

  /** Hands the checker our answer for each call that may go to an action or a method. */
  graft(root: ts.SourceFile): void {
    const { grafts, definitionCalls } = this.inference;
    definitionCalls.graft(root);
    walk(root, (node) => {
      if (ts.isTypeQueryNode(node)) this.inference.zodObjects.graft(node);
      if (!isMethodCall(node)) return;
      const { name, expression } = node.expression;
      const isCall = (name.text === "call" || name.text === "mcall") && node.arguments.length > 0;
      const isMethod =
        isThis(expression) && this.ownersAt(node).some(({ service }) => service.methods.has(name.text));
      if (isCall || isMethod || isSiblingCall(node))
        grafts.replace(node, () => graftedType(this.inference, node));
    });
  }

  /** The services that `this` may be at a node. */
  ownersAt(node: ts.Node): Owner[] {
    for (let holder = node.parent; holder; holder = holder.parent) {
      const owners = this.owners.get(holder);
      if (owners) return owners;
      if (ts.isFunctionLike(holder) && !ts.isArrowFunction(holder) && !ts.isClassLike(holder.parent)) break;
    }
    return [];
  }

  /** Whether an expression is a Moleculer context or broker: by its place, its type, or, if untyped, its name. */
  isContextOrBroker(expression: ts.Expression): boolean {
    const { checker } = this.inference;
    const node = unwrap(expression);
    const declaration = ts.isIdentifier(node)
      ? checker.getSymbolAtLocation(node)?.valueDeclaration
      : undefined;
    if (declaration && ts.isParameter(declaration) && parametersOf(declaration.parent)[0] === declaration) {
      if (this.owners.get(declaration.parent)?.some((owner) => owner.takesContext)) return true;
    }
    if (
      ts.isPropertyAccessExpression(node) &&
      node.name.text === "broker" &&
      isThis(node.expression) &&
      this.ownersAt(node).length > 0
    )
      return true;
    const type = checker.getNonNullableType(checker.getTypeAtLocation(node));
    if (!(type.flags & ts.TypeFlags.Any)) return ["call", "mcall"].every((name) => type.getProperty(name));
    const name = ts.isPropertyAccessExpression(node) ? node.name : node;
    return ts.isIdentifier(name) && /^[$_]?(?:ctx|\w*Ctx|context|\w*[bB]roker)$/.test(name.text);
  }

  /** The strings that a name argument may be; nothing if it is built at run time. */
  namesOf(expression: ts.Expression): string[] | undefined {
    const node = unwrap(expression);
    if (ts.isStringLiteralLike(node) && !ts.isAssertionExpression(expression)) return [node.text];
    const type = this.inference.checker.getTypeAtLocation(expression);
    const members = type.isUnion() ? type.types : [type];
    if (members.every((each) => each.isStringLiteral())) return members.map((each) => each.value);
    // `name as Dynamic` asks not to be followed.
    return ts.isAssertionExpression(expression) ? undefined : this.evaluateNames(node);
  }

  /** Evaluates a name that the checker only knows to be a string, such as `NAMES.users` or `${this.name}.get`. */
  private evaluateNames(node: ts.Expression): string[] | undefined {
    const { evaluator, checker, program } = this.inference;
    const owners = this.ownersAt(node);
    const file = program.getSourceFile(node.getSourceFile().fileName) ?? node.getSourceFile();
    const closed = ts.findAncestor(node, (holder) => ts.isFunctionLike(holder) && this.owners.has(holder));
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
}
