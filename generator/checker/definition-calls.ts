import type { Inference } from "../infer/inference";
import { ts } from "../load/compiler";
import { unwrap, walk } from "../load/syntax";
import { withBodiesHidden } from "./internals";

/**
 * To resolve `defineService({...})`, the checker would work out the result of every handler in it at once.
 * Two such services that call each other would then seem circular although no result is. So each such call
 * is resolved beforehand, with the handlers' bodies hidden: that types their parameters and nothing more.
 */
export class DefinitionCalls {
  private readonly settled = new Set<ts.Node>();

  constructor(private readonly inference: Inference) {}

  /** Has a file's top-level definitions settled when the checker reaches them, as it does through an import. */
  graft(file: ts.SourceFile): void {
    for (const call of definitionsIn(file)) {
      this.inference.grafts.replace(call, () => {
        this.settle(call);
        return this.inference.checker.getTypeAtLocation(call);
      });
    }
  }

  settleAll(file: ts.SourceFile): void {
    for (const call of definitionsIn(file)) this.settle(call);
  }

  /** Settles the calls in whose arguments a function stands. */
  settleAround(node: ts.Node): void {
    const calls: ts.CallExpression[] = [];
    for (
      let holder = node.parent;
      holder &&
      holder.kind !== ts.SyntaxKind.SyntheticExpression &&
      !ts.isStatement(holder) &&
      !ts.isSourceFile(holder) &&
      !ts.isFunctionLike(holder);
      holder = holder.parent
    ) {
      if (ts.isCallExpression(holder)) calls.unshift(holder);
    }
    for (const call of calls) this.settle(call);
  }

  settle(call: ts.CallExpression): void {
    if (this.settled.has(call)) return;
    this.settled.add(call);
    const { checker, sites } = this.inference;
    // A call around one handler may infer its result, and must see the body.
    const hidden = isDefinition(call) ? call.arguments.flatMap(functionsIn) : [];
    const services = new Set(
      hidden.flatMap((node) => sites.owners.get(node) ?? []).map(({ service }) => service),
    );
    const handlers = [...services].flatMap(({ actions }) =>
      actions.flatMap(({ handler }) => handler?.value.node ?? []),
    );
    // Handlers that are passed by reference would be looked into as well.
    const referred = handlers.filter(
      (node) => ts.isFunctionLike(node) && node.getSourceFile() === call.getSourceFile(),
    ) as ts.SignatureDeclaration[];
    this.inference.whileTyping(handlers, () =>
      withBodiesHidden(checker, [...hidden, ...referred], () =>
        checker.getResolvedSignature(call)?.getReturnType(),
      ),
    );
  }
}

function definitionsIn(file: ts.SourceFile): ts.CallExpression[] {
  const calls: ts.CallExpression[] = [];
  for (const statement of file.statements.filter(
    (each) => ts.isVariableStatement(each) || ts.isExportAssignment(each),
  )) {
    walk(statement, (node) => {
      if (ts.isCallExpression(node) && isDefinition(node)) calls.push(node);
      return !ts.isCallExpression(node) && !ts.isFunctionLike(node);
    });
  }
  return calls;
}

function isDefinition(call: ts.CallExpression): boolean {
  return call.arguments
    .map(unwrap)
    .some(
      (arg) =>
        ts.isObjectLiteralExpression(arg) &&
        arg.properties.some(({ name }) => name && /^(?:actions|events|methods)$/.test(name.getText())),
    );
}

/** The functions that stand as members in nested object and array literals. */
function functionsIn(node: ts.Node): ts.SignatureDeclaration[] {
  const inner = ts.isExpression(node) ? unwrap(node) : node;
  if (ts.isArrowFunction(inner) || ts.isFunctionExpression(inner) || ts.isMethodDeclaration(inner))
    return [inner];
  if (ts.isPropertyAssignment(inner))
    return /^(?:params|emits|settings)$/.test(inner.name.getText()) &&
      !ts.isFunctionLike(inner.initializer) &&
      isOption(inner)
      ? []
      : functionsIn(inner.initializer);
  if (ts.isObjectLiteralExpression(inner)) return inner.properties.flatMap(functionsIn);
  if (ts.isArrayLiteralExpression(inner)) return inner.elements.flatMap(functionsIn);
  const isAction = ts.isCallExpression(inner) && /\bdefineAction$/.test(inner.expression.getText());
  return isAction ? inner.arguments.flatMap(functionsIn) : [];
}

/** Tells the option `params` from an action that happens to be called so. */
function isOption({ parent }: ts.PropertyAssignment): boolean {
  return (
    !ts.isPropertyAssignment(parent.parent) ||
    !/^(?:actions|events|methods)$/.test(parent.parent.name.getText())
  );
}
