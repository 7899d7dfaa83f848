import { ts } from "../../load/compiler";
import { written } from "../../load/syntax";
import { located } from "../../references/reference";
import type { Span, Spelt } from "../snapshot";

export function spanOf(node: ts.Node): Span {
  return { file: node.getSourceFile().fileName, start: node.getStart(), end: node.end };
}

/** Of a string, the text between the quotes. */
export function speltAt(target: ts.Node, range: Span = located(target).range): Spelt {
  const node = ts.isExpression(target) ? written(target) : target;
  const { parent = node } = node;
  const isName = ts.isIdentifier(node) && (parent as ts.NamedDeclaration).name === node;
  const isShorthand =
    ts.isShorthandPropertyAssignment(parent) || (ts.isBindingElement(parent) && !parent.propertyName);
  const form = ts.isStringLiteralLike(node)
    ? "string"
    : !isName && (parent as ts.BindingElement | undefined)?.propertyName !== node
      ? "other"
      : ts.isPropertyAccessExpression(parent)
        ? "member"
        : isShorthand
          ? "shorthand"
          : "key";
  return { ...range, form };
}
