import { ts } from "../load/compiler";
import { unwrap, walk } from "../load/syntax";
import type { Grafts } from "./grafts";
import { type Checker, withBodiesHidden } from "./internals";

/** The handlers of the services that some functions are part of. */
export type HandlersBeside = (functions: ts.Node[]) => ts.Node[];

/**
 * To resolve `defineService({...})`, the checker would work out the result of every handler in it at once.
 * Two such services that call each other would then seem circular although no result is. So each such call
 * is resolved beforehand, with the handlers' bodies hidden: that types their parameters and nothing more.
 */
export class DefinitionCalls {
  private readonly settled = new Set<ts.Node>();

  /** The functions whose parameter or result is being worked out. */
  readonly inProgress = new Set<ts.Node>();

  constructor(
    private readonly checker: Checker,
    private readonly grafts: Grafts,
    private readonly handlersBeside: HandlersBeside,
  ) {}

  whileTyping<Result>(nodes: ts.Node[], work: () => Result): Result {
    const added = nodes.filter((node) => !this.inProgress.has(node) && this.inProgress.add(node));
    const result = work();
    for (const node of added) this.inProgress.delete(node);
    return result;
  }

  /** Has a file's top-level definitions settled when the checker reaches them, as it does through an import. */
  graft(file: ts.SourceFile): void {
    for (const call of definitionsIn(file)) {
      this.grafts.replace(call, () => {
        this.settle(call);
        return this.checker.getTypeAtLocation(call);
      });
    }
  }

  settleAll(file: ts.SourceFile): void {
    if (this.settled.has(file)) return;
    this.settled.add(file);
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
    const { checker } = this;
    // A call around one handler may infer its result, and must see the body.
    const hidden = isDefinition(call) ? call.arguments.flatMap(functionsIn) : [];
    const handlers = this.handlersBeside(hidden);
    // Handlers that are passed by reference would be looked into as well.
    const referred = handlers.filter(
      (node) => ts.isFunctionLike(node) && node.getSourceFile() === call.getSourceFile(),
    ) as ts.SignatureDeclaration[];
    this.whileTyping(handlers, () =>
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
        arg.properties.some(
          ({ name }) => name && /^(?:actions|events|channels|methods)$/.test(name.getText()),
        ),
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
