import type { Doc } from "../contracts/shape";
import { ts } from "../load/compiler";
import { lastJsDoc } from "./internals";

/** The first description among the nodes: JSDoc, else the text of a schema's `.describe("...")`. */
export function docOf(nodes: readonly ts.Node[]): Doc | undefined {
  for (const node of nodes) {
    const doc = readJsDoc(node) ?? readDescribe(node);
    if (doc) return doc;
  }
  return undefined;
}

/** The statement or property whose value a node is, where a comment on that value would stand. */
export function holderOf(node: ts.Node): ts.Node {
  let holder = node;
  while (
    ts.isSatisfiesExpression(holder.parent) ||
    ts.isAssertionExpression(holder.parent) ||
    ts.isParenthesizedExpression(holder.parent) ||
    ts.isCallExpression(holder.parent) ||
    ts.isVariableDeclaration(holder.parent) ||
    ts.isVariableDeclarationList(holder.parent)
  ) {
    holder = holder.parent;
  }
  const { parent } = holder;
  return ts.isVariableStatement(parent) || ts.isExportAssignment(parent) || ts.isPropertyDeclaration(parent)
    ? parent
    : node;
}

function readJsDoc(node: ts.Node): Doc | undefined {
  const textOf = (comment: ts.JSDoc["comment"]) =>
    (ts.getTextOfJSDocComment(comment) ?? "").replace(/\r\n?/g, "\n").trim();
  if (ts.isJSDocPropertyLikeTag(node))
    return node.comment ? { text: textOf(node.comment).replace(/^- /, "") } : undefined;
  const jsDoc = lastJsDoc(node);
  if (!jsDoc) return undefined;
  const tagText = (name: string) => {
    const tag = jsDoc.tags?.find((each) => each.tagName.text === name);
    return tag && textOf(tag.comment);
  };
  const text = textOf(jsDoc.comment) || (tagText("description") ?? "");
  const deprecated = tagText("deprecated");
  if (deprecated !== undefined) return { text, deprecated };
  return text ? { text } : undefined;
}

function readDescribe(node: ts.Node): Doc | undefined {
  let call = ts.isPropertyAssignment(node) ? node.initializer : undefined;
  for (
    ;
    call && ts.isCallExpression(call) && ts.isPropertyAccessExpression(call.expression);
    call = call.expression.expression
  ) {
    const [text] = call.arguments;
    if (call.expression.name.text === "describe" && text && ts.isStringLiteralLike(text))
      return { text: text.text };
  }
  return undefined;
}
