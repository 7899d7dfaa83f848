import { basename } from "node:path";
import { definesEvent, isPattern } from "../contracts/event-names";
import type { Declarations, Shape } from "../contracts/shape";
import { keyword } from "../contracts/shape-builders";
import { countReferences, isKeyword, walkShape } from "../contracts/shape-queries";
import type { ParseCache } from "../load/project";
import { compareText } from "../support/compare";
import { type Diagnostic, tidyDiagnostics, type Warn, warnInto } from "../support/diagnostics";
import { isInPackage } from "../support/paths";
import { compareChannels } from "./channels";
import type { Change } from "./comparison";
import { compareActions, compareEvents, covers, type Findings, isInOpenService } from "./entries";
import { judge } from "./judge";
import { type Contracts, readContracts } from "./read";
import { loadSource, type Source } from "./source";

export interface Diff {
  breaking: Change[];
  safe: Change[];
  /** The contracts that hold `any` or `unknown` on both sides, where a change cannot be seen. */
  untyped: string[];
  diagnostics: Diagnostic[];
}

/** What would break while nodes built from both files run together. Each is a path, or `<git-ref>:<path>`. */
export function diffContracts(oldLabel: string, newLabel: string, cwd: string): Diff {
  const diagnostics: Diagnostic[] = [];
  const warn = warnInto(diagnostics);
  const parsed: ParseCache = new Map();
  const [oldSource, newSource] = [loadSource(oldLabel, cwd, parsed), loadSource(newLabel, cwd, parsed)];
  const [old, next] = [readContracts(oldSource, "old", warn), readContracts(newSource, "new", warn)];
  warnOfSharedImports(oldSource, newSource, warn);
  warnOfNewlyKnown(old, next, warn);

  const declarations = { ...old.declarations, ...next.declarations };
  const findings: Findings = {
    breaking: [],
    safe: [],
    omissions: [],
    refusals: [],
    comparisons: [],
    narrowed: [],
    crossChecks: [],
  };
  compareActions(old, next, declarations, findings);
  compareEvents(old, next, declarations, findings);
  compareChannels(old, next, declarations, findings);
  const { breaking, safe, omissions, comparisons, narrowed, crossChecks } = findings;
  const fitting = judge(
    [...comparisons, ...narrowed, ...crossChecks].flatMap((each) => each.questions),
    declarations,
  );
  for (const verdict of comparisons.map((each) => each.verdict(fitting, warn))) {
    breaking.push(...verdict.breaking);
    safe.push(...verdict.safe);
  }
  for (const each of narrowed) {
    const isNews = ({ name }: Change) =>
      !breaking.some((other) => other.name === name && other.path?.startsWith("result"));
    breaking.push(...each.verdict(fitting, () => {}).breaking.filter(isNews));
  }
  for (const each of crossChecks) breaking.push(...each.verdict(fitting, () => {}).breaking);
  for (const { change, isSure } of findings.refusals) {
    const isSame = ({ name, path }: Change) => name === change.name && path === change.path;
    if (breaking.some(isSame)) continue;
    if (safe.some(isSame)) safe.splice(safe.findIndex(isSame), 1);
    if (isSure) breaking.push(change);
    else warn("unchecked-change", `${change.name}: ${change.message}. Check this change by hand.`);
  }
  const explained = new Set(
    breaking.filter(({ path }) => path?.startsWith("params")).map(({ name }) => name),
  );
  breaking.push(...omissions.filter(({ name }) => !explained.has(name)));

  const wasUntyped = new Set(untypedIn(old));
  return {
    breaking: breaking.sort(inOrder),
    safe: safe.sort(inOrder),
    untyped: [...new Set(untypedIn(next))].filter((name) => wasUntyped.has(name)).sort(compareText),
    diagnostics: tidyDiagnostics(diagnostics),
  };
}

const inOrder = (left: Change, right: Change) =>
  compareText(left.kind, right.kind) ||
  compareText(left.name, right.name) ||
  compareText(left.path ?? "", right.path ?? "");

function untypedIn({ actions, events, channels, declarations }: Contracts): string[] {
  const entries: [string, Shape[]][] = [
    ...[...actions].map(([name, { params, result }]): [string, Shape[]] => [name, [params, result]]),
    ...[...events, ...channels].map(([name, payload]): [string, Shape[]] => [name, [payload]]),
  ];
  return entries.filter(([, roots]) => holdsUntyped(roots, declarations)).map(([name]) => name);
}

function holdsUntyped(roots: Shape[], declarations: Declarations): boolean {
  const reached = [...countReferences(roots, declarations).keys()].map(
    (id) => declarations[id]?.shape ?? keyword("unknown"),
  );
  let isFound = false;
  for (const root of [...roots, ...reached]) {
    walkShape(root, (part) => {
      isFound ||= isKeyword(part, "any", "unknown", "object");
    });
  }
  return isFound;
}

/** An open service or a wildcard admitted these names before, and the old file cannot show whether they were used. */
function warnOfNewlyKnown(old: Contracts, next: Contracts, warn: Warn): void {
  for (const name of next.actions.keys()) {
    if (old.actions.has(name) || !isInOpenService(name, old)) continue;
    warn(
      "unchecked-change",
      `${name} is new in a service that was open, so old callers may call it with other params. Check them by hand.`,
    );
  }
  const patterns = [...old.events.keys()].filter((key) => isPattern(key) && definesEvent(key));
  for (const name of next.events.keys()) {
    const pattern =
      old.events.has(name) || isPattern(name) ? undefined : patterns.find((key) => covers(key, name));
    if (pattern)
      warn(
        "unchecked-change",
        `${name} is new, but ${pattern} admitted it, so old nodes may emit it with another payload. Check them by hand.`,
      );
  }
}

/** A copy of the old file that lies in today's tree imports today's enums and classes. */
function warnOfSharedImports(old: Source, next: Source, warn: Warn): void {
  if (old.ref !== undefined || next.ref !== undefined || old.file.fileName === next.file.fileName) return;
  const importsOf = ({ project, file }: Source) => project.resolver.importsOf(file.fileName);
  const own = old.project.resolver.resolve("moleculer-contracts", old.file.fileName)?.resolvedFileName;
  for (const path of importsOf(old)) {
    if (path === own || isInPackage(path) || !importsOf(next).has(path)) continue;
    const message = `Both files import the same ${basename(path)}, so a change in its types cannot be seen. Name the old file as <git-ref>:<path>, or compare --standalone files.`;
    warn("shared-import", message, { file: old.file.fileName, line: 1, column: 1 });
  }
}
