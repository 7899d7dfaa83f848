import type { ts } from "../load/compiler";
import { written } from "../load/syntax";
import { isTypeScript } from "../support/paths";

/** Whether the compiler checks a call against the contracts. While a mapping is empty, the method is still Moleculer's. */
export function isCheckedCall(checker: ts.TypeChecker, { expression }: ts.CallExpression): boolean {
  const [signature] = checker
    .getNonNullableType(checker.getTypeAtLocation(written(expression)))
    .getCallSignatures();
  const file = signature?.declaration?.getSourceFile().fileName ?? "";
  return /\/dist\/(?:[^/]+\/)?types\/(?:m?call|emit|send-to-channel|internal\/action-schemas)\.d\.ts$/.test(
    file,
  );
}

/** Whether the compiler reports errors in a file. */
export function isCheckedFile({ fileName, text }: ts.SourceFile, { checkJs }: ts.CompilerOptions): boolean {
  if (/^\s*\/\/\s*@ts-nocheck/m.test(text)) return false;
  return isTypeScript(fileName) || Boolean(checkJs) || /^\s*\/\/\s*@ts-check/m.test(text);
}
