import { type Diagnostic, GenerateError } from "../support/diagnostics";
import { diagnosticJson, printDiagnostics, printJson } from "./terminal";

export function reportFailure(error: unknown, isJson: boolean): void {
  const crash = (): Diagnostic => ({
    severity: "error",
    code: "internal-error",
    message: `gen-types failed, and wrote nothing: ${error}. Please report this; DEBUG=gen-types shows the stack.`,
  });
  const diagnostics = error instanceof GenerateError ? error.diagnostics : [crash()];
  if (isJson) printJson({ diagnostics: diagnostics.map(diagnosticJson) });
  else printDiagnostics(diagnostics);
  if (process.env.DEBUG?.includes("gen-types")) console.error(error);
}
