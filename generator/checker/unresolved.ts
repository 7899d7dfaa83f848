import { ts } from "../load/compiler";

/** What a class or an interface says that it extends. */
export function basesOf(node: ts.Node): ts.ExpressionWithTypeArguments[] {
  const clauses = ts.isInterfaceDeclaration(node) || ts.isClassLike(node) ? (node.heritageClauses ?? []) : [];
  return clauses
    .filter(({ token }) => token === ts.SyntaxKind.ExtendsKeyword)
    .flatMap(({ types }) => [...types]);
}

/** The checker passes over a base that does not resolve, and the type would seem whole without its fields. */
export function findUnresolvedBase(
  checker: ts.TypeChecker,
  declarations: readonly ts.Node[] = [],
): ts.Node | undefined {
  const reached = new Set(declarations);
  for (const node of reached) {
    for (const base of basesOf(node)) {
      const type = checker.getTypeAtLocation(base);
      if (isErrorType(type)) return base;
      for (const declaration of type.symbol?.declarations ?? []) reached.add(declaration);
    }
  }
  return undefined;
}

/** The `any` that stands for a compile error, such as a missing import. */
export function isErrorType(type: ts.Type): boolean {
  const { intrinsicName } = type as { intrinsicName?: string };
  return intrinsicName === "error" || intrinsicName === "unresolved";
}
