import { Project, ts } from "ts-morph";
import type { Place } from "../support/diagnostics";
import type { Listing } from "./disk";

export { ts };

/**
 * What we use of the compiler beyond its published typings. Only this file and infer/checker-internals.ts
 * reach that far, which is why package.json pins the exact version of ts-morph.
 */
export const internals = ts as unknown as {
  bindSourceFile(file: ts.SourceFile, options: ts.CompilerOptions): void;
  getSetExternalModuleIndicator(options: ts.CompilerOptions): (file: ts.SourceFile) => void;
  getCheckFlags(symbol: ts.Symbol): number;
  matchFiles(
    folder: string,
    extensions: readonly string[] | undefined,
    excludes: readonly string[] | undefined,
    includes: readonly string[] | undefined,
    isCaseSensitive: boolean,
    cwd: string,
    depth: number | undefined,
    list: (folder: string) => Listing,
    real: (path: string) => string,
  ): string[];
  sys: { useCaseSensitiveFileNames: boolean };
};

export function syntaxErrorsOf(file: ts.SourceFile): ts.DiagnosticWithLocation[] {
  return (file as unknown as { parseDiagnostics: ts.DiagnosticWithLocation[] }).parseDiagnostics;
}

/** Where ts-morph keeps the standard library, in memory. */
export const libFolder = "/node_modules/typescript/lib";

export function isLibFile(path: string): boolean {
  return path.startsWith(`${libFolder}/lib.`);
}

let libHost: ts.ModuleResolutionHost | undefined;

export function readLibFile(file: string): string | undefined {
  libHost ??= new Project({ useInMemoryFileSystem: true }).getModuleResolutionHost();
  return libHost.fileExists(file) ? libHost.readFile(file) : undefined;
}

export function placeAt(file: ts.SourceFile, position: number): Place {
  const { line, character } = file.getLineAndCharacterOfPosition(position);
  return { file: file.fileName, line: line + 1, column: character + 1 };
}

export function placeOf(node: ts.Node): Place {
  return placeAt(node.getSourceFile(), node.getStart());
}

/** Visits a node and all below it, parents first, without recursion: source may nest very deeply. */
export function walk(root: ts.Node, visit: (node: ts.Node) => boolean | void): void {
  const pending = [root];
  for (let node = pending.pop(); node; node = pending.pop()) {
    if (visit(node) === false) continue;
    const children: ts.Node[] = [];
    // The walk sees the source as written, not the nodes that infer/grafts.ts puts in its place.
    ts.forEachChild(node, (child) => void children.push(ts.getOriginalNode(child)));
    for (const child of children.reverse()) pending.push(child);
  }
}

/** Drops what leaves a value as it is: parentheses, `as`, `satisfies` and `!`. */
export function unwrap(node: ts.Expression): ts.Expression {
  let inner = node;
  while (
    ts.isParenthesizedExpression(inner) ||
    ts.isAssertionExpression(inner) ||
    ts.isSatisfiesExpression(inner) ||
    ts.isNonNullExpression(inner) ||
    ts.isExpressionWithTypeArguments(inner)
  ) {
    inner = inner.expression;
  }
  return inner;
}

export function hasModifier(node: ts.Node, kind: ts.ModifierSyntaxKind): boolean {
  return (
    ts.canHaveModifiers(node) && (ts.getModifiers(node)?.some((modifier) => modifier.kind === kind) ?? false)
  );
}

/** The parameters that take arguments: a leading `this: T` only annotates. */
export function parametersOf(node: ts.SignatureDeclaration): ts.ParameterDeclaration[] {
  return node.parameters.filter(({ name }) => !ts.isIdentifier(name) || name.text !== "this");
}

/** Source text short enough for a message. */
export function excerpt(node: ts.Node): string {
  const text = node.getText().replace(/\s+/g, " ");
  return `\`${text.length > 50 ? `${text.slice(0, 47)}...` : text}\``;
}
