import { ts } from "../load/compiler";
import { accessedKey, keyText } from "../load/syntax";

const expectsFailure = /\.(?:rejects|rejected(?:With)?|throws(?:Async)?|toThrow\w*|toBeRejected\w*)\b/;
const insistsOnFailure = /^(?:(?:assert\.|expect\.|t\.)?(?:fail|unreachable)\(|throw\b)/;
const asserts = /\b(?:expect|assert(?:\.\w+)?)\(/;

/** Whether a test makes a call in order to see it fail. */
export function isExpectedToReject(call: ts.CallExpression): boolean {
  return (
    ts.findAncestor(call, (node) => {
      if (ts.isSourceFile(node)) return false;
      if (ts.isTryStatement(node.parent) && node.parent.tryBlock === node) {
        const { tryBlock, catchClause } = node.parent;
        const next = tryBlock.statements.find(({ pos }) => pos >= call.end);
        const isInsisted =
          next &&
          insistsOnFailure.test(next.getText()) &&
          /\bshould\b|\bexpected\b|^[^t]/i.test(next.getText());
        return Boolean(catchClause && (isInsisted || asserts.test(catchClause.getText())));
      }
      // A test's own function ends the search; `() => call(...)` inside an assertion does not.
      if (ts.isBlock(node) && ts.isFunctionLike(node.parent) && node.statements.length > 1) return "quit";
      if (ts.isPropertyAccessExpression(node)) return expectsFailure.test(`.${node.name.text}`);
      if (!ts.isCallExpression(node) || node === call) return false;
      const method = accessedKey(node.expression) ?? keyText(node.expression) ?? "";
      return (
        expectsFailure.test(`.${method}`) ||
        (method === "catch" && node.arguments.some((each) => asserts.test(each.getText())))
      );
    }) !== undefined
  );
}
