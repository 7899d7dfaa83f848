import { analyze } from "../analyze";
import { isGenerated } from "../contracts/header";
import { inferAction } from "../infer/actions";
import { eventsByName, inferEvent, inferListener } from "../infer/events";
import type { Inference } from "../infer/inference";
import { placeOf, type ts } from "../load/compiler";
import type { Plan } from "../load/generate-options";
import { findTraffic, type Send } from "../references/call-sites";
import { adoptFunctions } from "../services/schema-functions";
import { comparePlaces, type Diagnostic, tidyDiagnostics } from "../support/diagnostics";
import { isInPackage } from "../support/paths";
import { checkAnnotation } from "./annotations";
import { readBrokerOptions } from "./broker-options";
import { judgeCall, judgeSiblingCall } from "./calls";
import { Catalog } from "./catalog";
import type { Scene, Verdict } from "./context";
import { judgeEmit } from "./emits";
import { type AuditReport, asWarning, findingsOf } from "./findings";
import { readForeignContracts } from "./foreign";
import { checkAddedRoute, checkGateway } from "./gateway";
import { Receivers } from "./handlers/callees";
import { KeyPaths } from "./keys";

/** Warnings about how exactly a type could be written out. An audit writes none. */
const aboutOutput =
  /^(?:unresolved-type|generic-type|type-limit|circular-result|unreadable-hook|unreadable-handler)$/;

/** Checks the calls, events, key paths and gateway routes of a project as it stands. It writes nothing. */
export function audit(plan: Plan): AuditReport {
  return analyze(plan, (inference) => {
    const { services, project } = inference;
    const files = auditedFiles(inference);
    adoptFunctions(inference);
    const optionsAt = readBrokerOptions(inference, files);
    const extendsNodeService = services.some(({ node }) => optionsAt(node).extendsNodeService);
    const catalog = new Catalog(inference, readForeignContracts(inference), extendsNodeService);
    const { sends, subscriptions, routes } = findTraffic(inference, files);
    const scene = {
      inference,
      files,
      catalog,
      receivers: new Receivers(inference, optionsAt),
      subscriptions,
    };

    const verdicts = sends.map((send) => ({ send, ...judge(scene, send) }));
    const keyPaths = new KeyPaths(scene);
    const remarks = [
      ...verdicts.flatMap((verdict) => verdict.remarks),
      ...services.flatMap((service) => checkGateway(catalog, service)),
      ...routes.flatMap((route) => checkAddedRoute(scene, route)),
      ...services
        .flatMap(({ actions, listeners }) => [...actions, ...listeners])
        .flatMap((definition) => [...checkAnnotation(scene, definition), ...keyPaths.check(definition)]),
    ];
    warnOfDisagreements(inference);
    const emits = sends.filter(({ kind }) => kind === "event").length;
    return {
      findings: tidyDiagnostics([
        ...onePerPlace(project.diagnostics.filter(({ code }) => !aboutOutput.test(code))),
        ...findingsOf(remarks),
      ]),
      files: files.length,
      calls: sends.length - emits,
      emits,
      unjudged: verdicts
        .flatMap(({ send, obstacle }) => (obstacle ? { reason: obstacle, place: placeOf(send.target) } : []))
        .sort((left, right) => comparePlaces(left.place, right.place)),
      untypedParams: verdicts.filter((verdict) => verdict.hasUntypedParams).length,
    };
  });
}

/** A mixin that cannot be read is reported for each service that uses it. Once is enough to mend it. */
function onePerPlace(diagnostics: Diagnostic[]): Diagnostic[] {
  const groups = new Map<string, [Diagnostic, ...Diagnostic[]]>();
  for (const each of tidyDiagnostics(diagnostics)) {
    const key = JSON.stringify([each.code, each.place, /-(?:mixin|hook)$/.test(each.code) || each.message]);
    groups.set(key, [...(groups.get(key) ?? []), each] as [Diagnostic]);
  }
  return [...groups.values()].map(([first, ...rest]) =>
    rest.length > 0
      ? { ...first, message: `${first.message} The same holds for ${rest.length} more of its users.` }
      : first,
  );
}

function judge(scene: Scene, send: Send): Verdict {
  const { kind, names } = send;
  if (!names?.length) return { remarks: [], obstacle: "dynamic-name" };
  if (kind === "event") return judgeEmit(scene, send, names);
  if (kind === "sibling")
    return names.length === 1
      ? judgeSiblingCall(scene, send, names.join())
      : { remarks: [], obstacle: "dynamic-name" };
  const verdict = judgeCall(scene, send, names);
  return send.isGuess ? { ...verdict, remarks: verdict.remarks.map(asWarning) } : verdict;
}

/** The inputs, and the project's files that they import: mixins, handlers and helpers. */
function auditedFiles({ project }: Inference): ts.SourceFile[] {
  const files = new Set(project.inputs.flatMap((path) => project.files.get(path) ?? []));
  for (const file of files) {
    for (const path of project.resolver.importsOf(file.fileName)) {
      const imported = isInPackage(path) ? undefined : project.files.get(path);
      if (imported) files.add(imported);
    }
  }
  return [...files].filter(
    (file) => !file.isDeclarationFile && !file.fileName.endsWith(".json") && !isGenerated(file.text),
  );
}

/** Inferring these contracts warns of rival actions, of listeners that disagree, and of those that get no context. */
function warnOfDisagreements(inference: Inference): void {
  for (const [first, ...rivals] of inference.actions.values())
    if (first && rivals.length > 0) inferAction(inference, [first, ...rivals]);
  for (const [name, event] of eventsByName(inference.services)) inferEvent(inference, name, event);
  for (const { listeners } of inference.services)
    for (const listener of listeners) inferListener(inference, listener);
}
