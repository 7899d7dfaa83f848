import { inferAction } from "../infer/actions";
import { inferEvent, inferListener } from "../infer/events";
import type { Inference } from "../infer/inference";
import { ResultShapes } from "../infer/results/result-shapes";
import { ts } from "../load/compiler";
import { reachedFiles } from "../load/own-files";
import type { Settings } from "../load/settings";
import { placeOf, walk } from "../load/syntax";
import { findReferences } from "../references";
import { type CallSite, isCallSite, isInOption, isInRoute } from "../references/reference";
import { channelsByName } from "../services/channels";
import { eventsByName } from "../services/events";
import { adoptFunctions } from "../services/schema-functions";
import { comparePlaces, type Diagnostic, oncePerCause, tidyDiagnostics } from "../support/diagnostics";
import { checkAnnotation } from "./annotations";
import { asOneFinding } from "./arguments/check";
import { readBrokerOptions } from "./broker-options";
import { judgeCall, judgeSiblingCall } from "./calls";
import { Catalog } from "./catalog";
import { CompilerReports } from "./compiler-reports";
import type { AuditContext, Verdict } from "./context";
import { judgeEmit } from "./emits";
import { type AuditReport, asWarning, type PlacedFinding, placeFinding, plainText } from "./findings";
import { readForeignContracts } from "./foreign";
import { checkRouteEntry } from "./gateway";
import { Callees } from "./handlers/callees";
import { Ignores } from "./ignores";
import { KeyPaths } from "./keys";
import { checkListeners } from "./listeners";
import { checkOptions } from "./options";
import { isExpectedToReject } from "./rejections";
import { checkResult } from "./results";
import { checkParamsKey } from "./slips";

/** Warnings about how exactly a type could be written out. An audit writes none. */
const aboutOutput =
  /^(?:unresolved-type|generic-type|type-limit|circular-result|unreadable-hook|unreadable-handler|lost-type|lost-brand|unemitted-event)$/;

export interface AuditOptions {
  ignore?: Settings["ignore"];
  /** The files to judge. All references are found in any case. */
  only?: Set<string>;
  /** Leaves out what the compiler reports in a file that is switched. */
  skipsCompilerErrors?: boolean;
}

/** Checks the calls, events, key paths and gateway routes of a project as it stands. It writes nothing. */
export function audit(
  inference: Inference,
  { ignore, only, skipsCompilerErrors }: AuditOptions = {},
): AuditReport {
  const { evaluator, services, owners, types, inputs, results } = inference;
  const { project } = types;
  const files = reachedFiles(project);
  adoptFunctions(owners, services, project);
  const optionsAt = readBrokerOptions(evaluator, files);
  const extendsNodeService = services.some(({ node }) => optionsAt(node).extendsNodeService);
  const catalog = new Catalog(services, readForeignContracts(types), extendsNodeService);
  const references = findReferences(inference, files);
  const isJudged = (node: ts.Node) => only?.has(node.getSourceFile().fileName) ?? true;
  const judged = references.filter(({ target }) => isJudged(target));
  const sites = judged.filter(isCallSite);
  const compiler = skipsCompilerErrors ? new CompilerReports(inference) : undefined;
  const subscriptions = references.flatMap(({ kind, names = [] }) => (kind === "subscription" ? names : []));
  const context = {
    types,
    inputs,
    results,
    services,
    files,
    catalog,
    callees: new Callees(types, inputs, optionsAt),
    subscriptions,
  };

  const verdicts = sites.map((site) => {
    if (!isPlain(site)) types.definitionCalls.settleAll(site.call.getSourceFile());
    const verdict = judge(context, site);
    const findings = [...verdict.findings, ...checkResult(context, site)];
    return { site, ...verdict, findings: compiler?.besideCall(site, findings) ?? findings };
  });
  const keyPaths = new KeyPaths(context);
  const ofSchemas = [
    ...checkOptions(catalog, judged.filter(isInOption)),
    ...checkListeners(services, references, catalog.foreign),
    ...judged.filter(isInRoute).flatMap((reference) => checkRouteEntry(catalog, reference)),
    ...services
      .flatMap(({ actions, listeners }) => [...actions, ...listeners])
      .filter(({ declarations }) => declarations.some(isJudged))
      .flatMap((definition) => [
        ...checkAnnotation(context.callees, definition, types.declarations),
        ...keyPaths.check(definition),
        ...checkParamsKey(definition),
      ]),
  ];
  const findings = [
    ...verdicts.flatMap((verdict) => verdict.findings),
    ...(compiler?.besideSchemas(ofSchemas) ?? ofSchemas),
  ];
  if (!only) warnOfDisagreements(inference);
  const emits = sites.filter(({ kind }) => kind === "event" || kind === "channel").length;
  const ignores = new Ignores(project, ignore);
  const warnings = oncePerCause(
    ignores.filter(project.diagnostics.filter(({ code }) => !aboutOutput.test(code))),
    services.map(({ fullName }) => fullName),
  );
  const kept = ignores.filter(findings.map(placeFinding));
  const withLine = (diagnostic: Diagnostic): PlacedFinding => {
    const { file = "", line = 1 } = diagnostic.place ?? {};
    return {
      ...diagnostic,
      about: plainText(project.files.get(file)?.text.split(/\r\n?|\n/)[line - 1] ?? ""),
    };
  };
  return {
    findings: tidyDiagnostics([
      ...kept,
      ...[...warnings, ...ignores.filter(ignores.unusedIn(files.filter(isJudged)))].map(withLine),
    ]),
    references,
    foreign: catalog.foreign,
    files: files.length,
    calls: sites.length - emits,
    emits,
    unjudged: verdicts
      .flatMap(({ site, unjudged }) => (unjudged ? { reason: unjudged, place: placeOf(site.target) } : []))
      .sort((left, right) => comparePlaces(left.place, right.place)),
    untypedParams: verdicts.filter((verdict) => verdict.hasUntypedParams).length,
  };
}

/** Whether a site's params are all literals, which are judged without the checker. */
function isPlain({ params, options, bindings }: CallSite): boolean {
  let isLiteral = !bindings;
  for (const argument of [params, options])
    if (typeof argument === "object")
      walk(argument, (node) => {
        isLiteral &&=
          !ts.isIdentifier(node) || (ts.isPropertyAssignment(node.parent) && node.parent.name === node);
      });
  return isLiteral;
}

function judge(context: AuditContext, site: CallSite): Verdict {
  const { kind, names, isGuess } = site;
  if (!names?.length || (kind === "sibling" && names.length > 1))
    return { findings: [], unjudged: "dynamic-name" };
  const verdict =
    kind === "sibling"
      ? judgeSiblingCall(context, site, names.join())
      : (kind === "call" ? judgeCall : judgeEmit)(context, site, names);
  if (verdict.findings.length === 0 || isExpectedToReject(site.call)) return { ...verdict, findings: [] };
  return {
    ...verdict,
    findings: asOneFinding(isGuess ? verdict.findings.map(asWarning) : verdict.findings, names),
  };
}

/** Inferring these contracts warns of rival actions, of listeners that disagree, and of those that get no context. */
function warnOfDisagreements(inference: Inference): void {
  for (const [first, ...rivals] of inference.actions.values())
    if (first && rivals.length > 0) inferAction(inference, new ResultShapes(inference), [first, ...rivals]);
  for (const [name, event] of [...eventsByName(inference.services), ...channelsByName(inference.services)])
    inferEvent(inference.types, inference.inputs, name, event);
  for (const { listeners } of inference.services)
    for (const listener of listeners) inferListener(inference.types.project, inference.inputs, listener);
}
