import {
  type CodeAction,
  CodeActionKind,
  type Diagnostic,
  DiagnosticSeverity,
  DiagnosticTag,
  type Range,
} from "vscode-languageserver";
import type { Problem } from "../snapshot";
import type { View } from "../view";
import { respelt } from "./rename";

function diagnosticOf(view: View, { span, severity, code, message }: Problem): Diagnostic[] {
  const range = view.rangeOf(span);
  const level = severity === "error" ? DiagnosticSeverity.Error : DiagnosticSeverity.Warning;
  const tags = code === "deprecated-action" ? [DiagnosticTag.Deprecated] : [];
  return range ? [{ range, severity: level, code, message, source: "gen-types", tags }] : [];
}

const problemsIn = ({ snapshot }: View, file: string) =>
  snapshot.problems.filter(({ span }) => span.file === file);

export function diagnosticsIn(view: View, file: string): Diagnostic[] {
  return problemsIn(view, file).flatMap((problem) => diagnosticOf(view, problem));
}

export function fixesIn(view: View, file: string, { start, end }: Range): CodeAction[] {
  return problemsIn(view, file).flatMap((problem) => {
    const diagnostics = diagnosticOf(view, problem).filter(
      ({ range }) => range.start.line <= end.line && range.end.line >= start.line,
    );
    if (!problem.fix || diagnostics.length === 0) return [];
    const { span, text } = respelt(view, problem.fix.span, problem.fix.text);
    return view.locationsOf([span]).map(({ uri, range }) => ({
      title: `Change to "${problem.fix?.text}"`,
      kind: CodeActionKind.QuickFix,
      diagnostics,
      isPreferred: true,
      edit: { changes: { [uri]: [{ range, newText: text }] } },
    }));
  });
}
