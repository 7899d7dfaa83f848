import { ts } from "../../load/compiler";
import { walk } from "../../load/syntax";
import { type Edit, indentAt, insertAt, lineEndOf, replaceNode } from "../edits";
import { ownPackage } from "../manifests";
import { freeName, insertBelow } from "./import-lists";

const moleculerType =
  /(?<=import\(\s*["'])moleculer(?=["']\s*\)\.(?:Context|Service|ServiceBroker|ServiceSchema)\b(?!\.))/g;
const moleculerImport =
  /(?<=@import\s+\{(?:\s*(?:Context|Service|ServiceBroker|ServiceSchema)\s*,?)+\s*\}\s+from\s+["'])moleculer(?=["'])/g;

/** Edits that give JavaScript our `Context`: in the types that it has, and on the functions that take one. */
export function switchJsDoc(file: ts.SourceFile, takesContext: (node: ts.Node) => boolean): Edit[] {
  const { text } = file;
  const edits: Edit[] = [moleculerType, moleculerImport].flatMap((pattern) =>
    [...text.matchAll(pattern)].map(({ index }) => ({
      start: index,
      end: index + "moleculer".length,
      text: ownPackage,
    })),
  );
  const isDeclared =
    /@typedef\s+\{import\(\s*["']moleculer(?:-contracts)?["']\s*\)\.Context\b[^}]*\}\s+Context\b/.test(text);
  const isFree = !/@(?:typedef|import)\b.*\bContext\b/.test(text) && freeName(file, "Context", "") !== "";
  const name = isDeclared || isFree ? "Context" : "CheckedContext";
  let isUsed = false;
  walk(file, (node) => {
    if (!ts.isFunctionLike(node) || !takesContext(node)) return;
    const [parameter] = node.parameters;
    if (!parameter || !ts.isIdentifier(parameter.name) || ts.getJSDocTypeTag(node)) return;
    const [tag] = ts.getJSDocParameterTags(parameter);
    const type = tag?.typeExpression?.type.getText() ?? ts.getJSDocType(parameter)?.getText();
    isUsed ||= type === name;
    if (type !== undefined && !(tag && /^(?:\*|any|[oO]bject)$/.test(type))) return;
    // `@param {Object} ctx` with `@param ctx.params` below it describes the params.
    if (
      ts
        .getJSDocTags(node)
        .some(
          (each) => each.getText().includes(`${parameter.name.getText()}.`) && ts.isJSDocParameterTag(each),
        )
    )
      return;
    isUsed = true;
    if (tag?.typeExpression) edits.push(replaceNode(tag.typeExpression, `{${name}}`));
    else if (tag) edits.push(insertAt(tag.name.getStart(), `{${name}} `));
    else edits.push(annotate(node, parameter.name, name));
  });
  if (!isUsed || isDeclared || text.includes(`} ${name} */`)) return edits;
  return [declareContext(file, name), ...edits];
}

function annotate(node: ts.SignatureDeclaration, parameter: ts.Identifier, type: string): Edit {
  const tag = `@param {${type}} ${parameter.text}`;
  const { text } = node.getSourceFile();
  const newline = lineEndOf(text);
  const { parent } = node;
  // The compiler looks for a function's comment on what holds it, too.
  const holder =
    ts.isPropertyAssignment(parent) || ts.isPropertyDeclaration(parent) || ts.isExportAssignment(parent)
      ? parent
      : ts.isVariableDeclaration(parent) && parent.parent.getChildAt(1).getChildCount() === 1
        ? parent.parent.parent
        : ts.isBinaryExpression(parent) && ts.isExpressionStatement(parent.parent)
          ? parent.parent
          : node;
  const start = holder.getStart();
  const indent = indentAt(text, start);
  const doc = ts.getJSDocCommentsAndTags(holder).findLast(ts.isJSDoc);
  if (doc && !doc.tags?.some(ts.isJSDocTypedefTag)) {
    const closing = doc.end - "*/".length;
    const isOwnLine = text[closing - indentAt(text, closing).length - 1] === "\n";
    return insertAt(
      closing,
      isOwnLine
        ? `* ${tag}${newline}${indentAt(text, closing)}`
        : `${/\s/.test(text[closing - 1] ?? "") ? "" : " "}${tag} `,
    );
  }
  const isFirstOnLine = start === indent.length || text[start - indent.length - 1] === "\n";
  if (isFirstOnLine) return insertAt(start, `/** ${tag} */${newline}${indent}`);
  // Within a line, the compiler takes a comment for a function expression's or a parameter's, but not a method's.
  return ts.isMethodDeclaration(node)
    ? insertAt(parameter.getStart(), `/** @type {${type}} */ `)
    : insertAt(node.getStart(), `/** ${tag} */ `);
}

/** Below the imports and `"use strict"`. The params stay `any`, as they were. */
function declareContext(file: ts.SourceFile, name: string): Edit {
  const newline = lineEndOf(file.text);
  const quote = /(?:require\(|from |^)(["'])/m.exec(file.text)?.[1] ?? '"';
  const typedef = `/** @typedef {import(${quote}${ownPackage}${quote}).Context<any, any>} ${name} */`;
  const isPreamble = (each: ts.Statement) =>
    ts.isImportDeclaration(each) ||
    (ts.isExpressionStatement(each) && ts.isStringLiteral(each.expression)) ||
    (ts.isVariableStatement(each) &&
      /^[^(]*=\s*require\(|^(?!.*(?:=>|function))[^\n]*$/.test(each.getText()));
  const body = file.statements.findIndex((each) => !isPreamble(each));
  const last = file.statements[body - 1];
  if (last) return insertBelow(last, newline + typedef);
  return insertAt(file.statements[0]?.getStart(file, true) ?? 0, typedef + newline + newline);
}
