import { inferAction } from "../infer/actions";
import { inferEvent, inferListener } from "../infer/events";
import type { Inference } from "../infer/inference";
import { ResultShapes } from "../infer/results/result-shapes";
import { reachedFiles } from "../load/own-files";
import { placeOf } from "../load/syntax";
import { findReferences } from "../references";
import { type CallSite, isCallSite, isInRoute } from "../references/reference";
import { eventsByName } from "../services/events";
import { adoptFunctions } from "../services/schema-functions";
import { comparePlaces, oncePerCause, tidyDiagnostics } from "../support/diagnostics";
import { checkAnnotation } from "./annotations";
import { readBrokerOptions } from "./broker-options";
import { judgeCall, judgeSiblingCall } from "./calls";
import { Catalog } from "./catalog";
import type { AuditContext, Verdict } from "./context";
import { judgeEmit } from "./emits";
import { type AuditReport, asWarning, placeFindings } from "./findings";
import { readForeignContracts } from "./foreign";
import { checkRouteEntry } from "./gateway";
import { Callees } from "./handlers/callees";
import { KeyPaths } from "./keys";

/** Warnings about how exactly a type could be written out. An audit writes none. */
const aboutOutput =
  /^(?:unresolved-type|generic-type|type-limit|circular-result|unreadable-hook|unreadable-handler|lost-type)$/;

/** Checks the calls, events, key paths and gateway routes of a project as it stands. It writes nothing. */
export function audit(inference: Inference): AuditReport {
  const { evaluator, services, owners, types, inputs } = inference;
  const { project } = types;
  const files = reachedFiles(project);
  adoptFunctions(owners, services, project);
  const optionsAt = readBrokerOptions(evaluator, files);
  const extendsNodeService = services.some(({ node }) => optionsAt(node).extendsNodeService);
  const catalog = new Catalog(services, readForeignContracts(types), extendsNodeService);
  const references = findReferences(inference, files);
  const sites = references.filter(isCallSite);
  const subscriptions = references.flatMap(({ kind, names = [] }) => (kind === "subscription" ? names : []));
  const context = {
    types,
    inputs,
    services,
    files,
    catalog,
    callees: new Callees(types, inputs, optionsAt),
    subscriptions,
  };

  const verdicts = sites.map((site) => ({ site, ...judge(context, site) }));
  const keyPaths = new KeyPaths(context);
  const findings = [
    ...verdicts.flatMap((verdict) => verdict.findings),
    ...references.filter(isInRoute).flatMap((reference) => checkRouteEntry(catalog, reference)),
    ...services
      .flatMap(({ actions, listeners }) => [...actions, ...listeners])
      .flatMap((definition) => [
        ...checkAnnotation(context.callees, definition, types.declarations),
        ...keyPaths.check(definition),
      ]),
  ];
  warnOfDisagreements(inference);
  const emits = sites.filter(({ kind }) => kind === "event").length;
  return {
    findings: tidyDiagnostics([
      ...oncePerCause(
        project.diagnostics.filter(({ code }) => !aboutOutput.test(code)),
        services.map(({ fullName }) => fullName),
      ),
      ...placeFindings(findings),
    ]),
    files: files.length,
    calls: sites.length - emits,
    emits,
    unjudged: verdicts
      .flatMap(({ site, unjudged }) => (unjudged ? { reason: unjudged, place: placeOf(site.target) } : []))
      .sort((left, right) => comparePlaces(left.place, right.place)),
    untypedParams: verdicts.filter((verdict) => verdict.hasUntypedParams).length,
  };
}

function judge(context: AuditContext, site: CallSite): Verdict {
  const { kind, names } = site;
  if (!names?.length) return { findings: [], unjudged: "dynamic-name" };
  if (kind === "event") return judgeEmit(context, site, names);
  if (kind === "sibling")
    return names.length === 1
      ? judgeSiblingCall(context, site, names.join())
      : { findings: [], unjudged: "dynamic-name" };
  const verdict = judgeCall(context, site, names);
  return site.isGuess ? { ...verdict, findings: verdict.findings.map(asWarning) } : verdict;
}

/** Inferring these contracts warns of rival actions, of listeners that disagree, and of those that get no context. */
function warnOfDisagreements(inference: Inference): void {
  for (const [first, ...rivals] of inference.actions.values())
    if (first && rivals.length > 0) inferAction(inference, new ResultShapes(inference), [first, ...rivals]);
  for (const [name, event] of eventsByName(inference.services))
    inferEvent(inference.types, inference.inputs, name, event);
  for (const { listeners } of inference.services)
    for (const listener of listeners) inferListener(inference.types.project, inference.inputs, listener);
}
