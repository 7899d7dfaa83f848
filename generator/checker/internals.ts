import { internals, ts } from "../load/compiler";

/** The checker, with the members that its typings leave out. No other folder sees these. */
export type Checker = ts.TypeChecker & {
  getUnionType(types: readonly ts.Type[]): ts.Type;
  createPromiseType(type: ts.Type): ts.Type;
  getTypeOfPropertyOfType(type: ts.Type, name: string): ts.Type | undefined;
  resolveExternalModuleSymbol(symbol: ts.Symbol): ts.Symbol;
  createSymbol(flags: ts.SymbolFlags, name: string): ts.Symbol & { links: object };
  createArrayType(element: ts.Type): ts.Type;
  createIndexInfo(key: ts.Type, value: ts.Type, isReadonly: boolean): ts.IndexInfo;
  createAnonymousType(
    symbol: ts.Symbol,
    members: Map<string, ts.Symbol>,
    calls: [],
    constructors: [],
    indexes: ts.IndexInfo[],
  ): ts.Type;
  /** Under `noCheck`, only the errors that it has met while working types out. */
  getDiagnostics(file: ts.SourceFile): ts.Diagnostic[];
  createSignature(
    declaration: ts.SignatureDeclaration | undefined,
    typeParameters: undefined,
    self: undefined,
    parameters: [],
    result: ts.Type | undefined,
    predicate: undefined,
    minimumArguments: 0,
    flags: 0,
  ): Signature;
};

interface Signature extends ts.Signature {
  resolvedReturnType?: ts.Type | undefined;
  target?: Signature;
  mapper?: unknown;
  thisParameter?: ts.Symbol;
}

/** An expression that stands where `original` does, and whose type is asked for when the checker meets it. */
export function lazyExpression(original: ts.Node, getType: () => ts.Type): ts.Expression {
  const factory = ts.factory as unknown as { createSyntheticExpression(type?: ts.Type): ts.Expression };
  const node = factory.createSyntheticExpression();
  Object.defineProperty(node, "type", { get: getType });
  const { pos, end, flags, parent } = original;
  return Object.assign(node, { pos, end, parent, original, flags: flags & ~ts.NodeFlags.OptionalChain });
}

/** A type node that spans `place`, and whose type is asked for when the checker meets it. */
export function lazyTypeNode(place: ts.Node, getType: () => ts.Type): ts.TypeNode {
  const { pos, end, flags, parent } = place;
  const query = Object.assign(ts.factory.createTypeQueryNode(ts.factory.createIdentifier("_")), {
    pos,
    end,
    flags,
    parent,
  });
  return Object.assign(query, {
    exprName: Object.assign(lazyExpression(place, getType), { parent: query }),
  });
}

/** A second checker over the same files, with other flags. */
export function checkerWith(program: ts.Program, options: ts.CompilerOptions): Checker {
  return internals.createTypeChecker({ ...program, getCompilerOptions: () => options }) as Checker;
}

/** Gives a function a `this` that it does not declare. */
export function setThisType(checker: Checker, node: ts.SignatureDeclaration, getType: () => ts.Type): void {
  const symbol = checker.createSymbol(ts.SymbolFlags.FunctionScopedVariable, "this");
  Object.defineProperty(symbol.links, "type", { get: getType });
  (checker.getSignatureFromDeclaration(node) as Signature).thisParameter = symbol;
}

/** Takes a function's JSDoc away, and with it the types that it states. */
export function dropJsDoc(node: ts.Node): void {
  Object.assign(node, { jsDoc: undefined });
}

/** Replaces type parameters by the type arguments of a call. */
export function instantiate(checker: Checker, type: ts.Type, call: ts.CallLikeExpression): ts.Type {
  const { mapper } = (checker.getResolvedSignature(call) ?? {}) as Signature;
  return mapper ? mapped(checker, type, mapper) : type;
}

export function withTypeArguments(
  checker: Checker,
  type: ts.Type,
  sources: ts.Type[],
  targets: ts.Type[],
): ts.Type {
  const listKind = 1;
  return mapped(checker, type, { kind: listKind, sources, targets });
}

function mapped(checker: Checker, type: ts.Type, mapper: unknown): ts.Type {
  const target = bareSignature(checker, undefined, type);
  return checker.getReturnTypeOfSignature(Object.assign(bareSignature(checker), { target, mapper }));
}

/**
 * Runs `check` while the functions seem to return `any`, so that the checker stays out of their bodies.
 * Afterwards each is worked out on first use, and seems to return `any` meanwhile too: the type that the
 * call expects of a function was inferred from that very function.
 */
export function withBodiesHidden(
  checker: Checker,
  functions: ts.SignatureDeclaration[],
  check: () => void,
): void {
  let isHidden = true;
  for (const node of functions) {
    const signature = checker.getSignatureFromDeclaration(node) as Signature;
    const slot = Object.getOwnPropertyDescriptor(signature, "resolvedReturnType");
    if (slot?.get || slot?.value) continue;
    let result: ts.Type | undefined;
    Object.defineProperty(signature, "resolvedReturnType", {
      get() {
        if (isHidden) return checker.getAnyType();
        if (result) return result;
        result = checker.getAnyType();
        result = checker.getReturnTypeOfSignature(bareSignature(checker, node));
        return result;
      },
    });
  }
  check();
  isHidden = false;
}

function bareSignature(checker: Checker, declaration?: ts.SignatureDeclaration, result?: ts.Type): Signature {
  return checker.createSignature(declaration, undefined, undefined, [], result, undefined, 0, 0);
}

export function isReadonlyProperty(symbol: ts.Symbol): boolean {
  const [readonlyFlag, mappedFlag, syntheticFlags] = [1 << 3, 1 << 18, (1 << 1) | (1 << 2)];
  const flags = (ts as unknown as { getCheckFlags(symbol: ts.Symbol): number }).getCheckFlags(symbol);
  if (flags & (readonlyFlag | mappedFlag | syntheticFlags)) return Boolean(flags & readonlyFlag);
  if (symbol.flags & ts.SymbolFlags.GetAccessor) return !(symbol.flags & ts.SymbolFlags.SetAccessor);
  return Boolean(
    symbol.valueDeclaration &&
      ts.getCombinedModifierFlags(symbol.valueDeclaration) & ts.ModifierFlags.Readonly,
  );
}

export function lastJsDoc(node: ts.Node): ts.JSDoc | undefined {
  return (node as { jsDoc?: ts.JSDoc[] }).jsDoc?.at(-1);
}

/** The type of `{ name: type; other?: type }`. A member's declaration gives it its comment and its place in order. */
export function objectType(
  checker: Checker,
  members: { name: string; type: ts.Type; isOptional: boolean; declaration: ts.Node }[],
  indexes: ts.IndexInfo[],
): ts.Type {
  const table = new Map<string, ts.Symbol>();
  for (const { name, type, isOptional, declaration } of members) {
    const key = ts.escapeLeadingUnderscores(name) as string;
    const symbol = checker.createSymbol(
      ts.SymbolFlags.Property | (isOptional ? ts.SymbolFlags.Optional : 0),
      key,
    );
    symbol.declarations = [declaration as ts.Declaration];
    (symbol.links as { type?: ts.Type }).type = type;
    table.set(key, symbol);
  }
  // By a symbol without members, the checker would take the type for `{}`.
  const literal = Object.assign(checker.createSymbol(ts.SymbolFlags.TypeLiteral, "__type"), {
    members: table,
  });
  return checker.createAnonymousType(literal, table, [], [], indexes);
}
