import { isCheckedCall } from "../../checker/own-methods";
import { ts } from "../../load/compiler";
import { accessedKey, heldBy, keyText, walk } from "../../load/syntax";
import { moduleLoadedBy } from "../../load/variables";
import { isTypeScript } from "../../support/paths";
import { isSendingMethod } from "../../support/sending-methods";
import { type Edit, indentAt, insertAt, lineEndOf } from "../edits";
import { ownPackage } from "../manifests";
import { freeName, insertBelow, statementLike } from "./import-lists";

/** Edits for the calls and emits that are checked once the imports are switched. */
export function switchCalls(checker: ts.TypeChecker, file: ts.SourceFile): Edit[] {
  const edits: Edit[] = [];

  const isTyped = isTypeScript(file.fileName);
  const hasDynamic = importsFromUs(file).some((each) => /\bDynamic\b(?! as)/.test(each.getText()));
  const dynamic = hasDynamic ? "Dynamic" : freeName(file, "Dynamic", "DynamicName");
  let isMarked = false;
  walk(file, (node) => {
    if (!ts.isCallExpression(node) || !isOurs(checker, node)) return;
    const names = namesIn(node);
    const built = names.filter((name) => isBuiltAtRunTime(checker, name));
    isMarked ||= built.length > 0;
    const [before, after] = assertionFor(checker, node, built.length > 0);
    edits.push(...before);
    if (node.typeArguments)
      edits.push({ start: node.typeArguments.pos - 1, end: node.arguments.pos - 1, text: "" });
    for (const name of built) edits.push(...marked(name, isTyped ? dynamic : undefined));
    edits.push(...after);
  });
  return isMarked && isTyped && !hasDynamic ? [...importDynamic(file, dynamic), ...edits] : edits;
}

function isOurs(checker: ts.TypeChecker, call: ts.CallExpression): boolean {
  const name = keyText(call.expression) ?? accessedKey(call.expression);
  return isSendingMethod(name) && isCheckedCall(checker, call);
}

/** The first argument, or the `action` of each item of an `mcall`. */
function namesIn({ expression, arguments: [first] }: ts.CallExpression): ts.Expression[] {
  if (!first || ts.isSpreadElement(first)) return [];
  if (!expression.getText().endsWith("mcall")) return [first];
  const names: ts.Expression[] = [];
  walk(first, (node) => {
    const held = heldBy(node);
    if (!held) return true;
    const key = keyText((node as ts.NamedDeclaration).name);
    if (key === "action") names.push(held);
    return key !== "params" && key !== "options";
  });
  return names;
}

function isBuiltAtRunTime(checker: ts.TypeChecker, name: ts.Expression): boolean {
  const type = checker.getTypeAtLocation(name);
  const open = ts.TypeFlags.String | ts.TypeFlags.TemplateLiteral | ts.TypeFlags.StringMapping;
  return (type.isUnion() ? type.types : [type]).some(({ flags }) => flags & open);
}

function marked(name: ts.Expression, dynamic: string | undefined): Edit[] {
  const key = ts.isShorthandPropertyAssignment(name.parent) ? `${name.getText()}: ` : "";
  const needsParentheses = ts.isBinaryExpression(name) || ts.isConditionalExpression(name);
  const [before, after] =
    dynamic === undefined
      ? [`/** @type {import("${ownPackage}").Dynamic} */ (`, ")"]
      : needsParentheses
        ? ["(", `) as ${dynamic}`]
        : ["", ` as ${dynamic}`];
  return [insertAt(name.getStart(), key + before), insertAt(name.end, after)];
}

/** Where no contract tells the result, the type argument lives on as an assertion. */
function assertionFor(
  checker: ts.TypeChecker,
  call: ts.CallExpression,
  isDynamic: boolean,
): [Edit[], Edit[]] {
  const [wanted] = call.typeArguments ?? [];
  const method = /m?call$/.exec(call.expression.getText())?.[0];
  const outer = ts.isAwaitExpression(call.parent) ? call.parent : call;
  if (
    !wanted ||
    !method ||
    wanted.kind === ts.SyntaxKind.UnknownKeyword ||
    ts.isExpressionStatement(outer.parent)
  )
    return [[], []];
  if (!isDynamic && namesIn(call).every((name) => hasResult(checker, call, name))) return [[], []];
  const [first] = call.arguments;
  const isList = first !== undefined && checker.isArrayLikeType(checker.getTypeAtLocation(first));
  const result =
    method === "call"
      ? wanted.getText()
      : isList
        ? `Array<${wanted.getText()}>`
        : `Record<string, ${wanted.getText()}>`;
  const type = outer === call ? `Promise<${result}>` : result;
  if (standsAlone(outer)) return [[], [insertAt(outer.end, ` as ${type}`)]];
  return [
    [insertAt(outer.getStart(), needsSemicolon(outer) ? ";(" : "(")],
    [insertAt(outer.end, ` as ${type})`)],
  ];
}

/** Read from the mapping: the call itself does not resolve while it has its type arguments. */
function hasResult(checker: ts.TypeChecker, call: ts.CallExpression, name: ts.Expression): boolean {
  const [mapping] =
    checker.getNonNullableType(checker.getTypeAtLocation(call.expression)).aliasTypeArguments ?? [];
  const memberOf = (holder: ts.Type | undefined, key: string) => {
    const symbol = holder?.getProperty(key);
    return symbol && checker.getNonNullableType(checker.getTypeOfSymbol(symbol));
  };
  const type = checker.getTypeAtLocation(name);
  return (type.isUnion() ? type.types : [type]).every((each) => {
    if (!each.isStringLiteral()) return false;
    if (each.value.startsWith("$node.")) return true;
    const parts = each.value.split(".");
    const action = parts
      .map((_, at) => memberOf(memberOf(mapping, parts.slice(0, at).join(".")), parts.slice(at).join(".")))
      .find(Boolean);
    const result = action?.getCallSignatures().at(-1)?.getReturnType();
    const awaited = result && checker.getAwaitedType(result);
    return awaited !== undefined && !(awaited.flags & (ts.TypeFlags.Any | ts.TypeFlags.Unknown));
  });
}

/** Whether `as` may follow an expression with no parentheses around the two. */
function standsAlone(node: ts.Expression): boolean {
  const { parent } = node;
  if (ts.isCallExpression(parent) || ts.isNewExpression(parent)) return parent.expression !== node;
  if (ts.isBinaryExpression(parent)) return parent.operatorToken.kind === ts.SyntaxKind.EqualsToken;
  return (
    !ts.isExpression(parent) ||
    ts.isParenthesizedExpression(parent) ||
    ts.isArrowFunction(parent) ||
    ts.isArrayLiteralExpression(parent)
  );
}

/** A statement that begins with a parenthesis would continue the one before it. */
function needsSemicolon(node: ts.Expression): boolean {
  const statement = ts.findAncestor(node, ts.isStatement);
  const siblings = statement && (statement.parent as Partial<ts.Block>).statements;
  const previous =
    statement?.getStart() === node.getStart() ? siblings?.[siblings.indexOf(statement) - 1] : undefined;
  return previous !== undefined && !previous.getText().endsWith(";");
}

const importsFromUs = (file: ts.SourceFile) =>
  file.statements.filter(ts.isImportDeclaration).filter((each) => moduleLoadedBy(each) === ownPackage);

function importDynamic(file: ts.SourceFile, name: string): Edit[] {
  const entry = name === "Dynamic" ? name : `Dynamic as ${name}`;
  const own = importsFromUs(file).find(
    ({ importClause }) => importClause?.namedBindings && ts.isNamedImports(importClause.namedBindings),
  );
  const clause = own?.importClause;
  const last = (clause?.namedBindings as ts.NamedImports | undefined)?.elements.at(-1);
  if (clause && last) {
    const isOwnLine = file.text.slice(last.pos, last.getStart()).includes("\n");
    const gap = isOwnLine ? lineEndOf(file.text) + indentAt(file.text, last.getStart()) : " ";
    return [insertAt(last.end, `,${gap}${ts.isTypeOnlyImportDeclaration(clause) ? "" : "type "}${entry}`)];
  }
  const model = file.statements.findLast(ts.isImportDeclaration);
  return model
    ? [insertBelow(model, statementLike(model, "import type", [entry]))]
    : [
        insertAt(
          file.statements[0]?.getStart() ?? 0,
          `type ${name} = import("${ownPackage}").Dynamic;${lineEndOf(file.text)}`,
        ),
      ];
}
