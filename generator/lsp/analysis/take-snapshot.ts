import type { AuditReport, PlacedFinding } from "../../audit/findings";
import type { Model } from "../../contracts/model";
import type { Inference } from "../../infer/inference";
import type { ts } from "../../load/compiler";
import type { Project } from "../../load/project";
import { accessedKey, isFromPackage, keyText, written } from "../../load/syntax";
import { type CallSite, isCallSite, type Reference } from "../../references/reference";
import { siblingsOf } from "../../services/actions";
import { isInPackage } from "../../support/paths";
import { nearest } from "../../support/suggest";
import type { Mention, Problem, Snapshot, Subject } from "../snapshot";
import { findDeclared } from "./declarations";
import { paramKeysOf } from "./fields";
import { spanOf, speltAt } from "./spans";

const subjects: Record<Reference["kind"], Subject> = {
  call: "action",
  sibling: "action",
  alias: "action",
  "rest-alias": "action",
  whitelist: "action",
  populate: "action",
  "hook-key": "action",
  "cache-pattern": "action",
  event: "event",
  listener: "event",
  subscription: "event",
  channel: "channel",
  consumer: "channel",
  dependency: "service",
};

export function takeSnapshot(
  inference: Inference,
  model: Model,
  report: AuditReport,
  open: Set<string>,
): Snapshot {
  const { project } = inference.types;
  const texts = new Map(
    [...project.files].flatMap(([path, { text }]) => (isInPackage(path) ? [] : [[path, text] as const])),
  );
  const references = report.references.filter(
    ({ range, kind }) => texts.has(range.file) && kind !== "listener" && kind !== "consumer",
  );
  const sites = references.filter(isCallSite);
  const { actions, events, channels } = report.foreign;
  return {
    texts,
    model,
    foreign: { actions: [...actions.keys()], events: [...events.keys()], channels: [...channels.keys()] },
    declared: findDeclared(inference, model).filter(({ span }) => texts.has(span.file)),
    mentions: references.map(mentionOf),
    helpers: new Map(sites.flatMap(helperOf)),
    keys: sites
      .filter(({ range }) => open.has(range.file))
      .flatMap((site) => paramKeysOf(inference, site, subjects[site.kind], fullNamesOf(site))),
    problems: report.findings
      .filter(({ place }) => place && open.has(place.file))
      .flatMap((finding) => problemOf(finding, project)),
  };
}

function fullNamesOf({ kind, names = [], services }: Reference): string[] {
  if (kind === "sibling")
    return services.flatMap((service) => siblingsOf(service, names).map(({ name }) => name));
  if (kind === "hook-key")
    return services.flatMap(({ prefix }) => names.map((name) => (prefix ? `${prefix}.${name}` : name)));
  return kind === "cache-pattern" ? names.map((name) => name.replace(/:.*/s, "")) : names;
}

function mentionOf(reference: Reference): Mention {
  const { kind, target, range, literal, services } = reference;
  return {
    kind,
    subject: subjects[kind],
    names: fullNamesOf(reference),
    span: speltAt(target, range),
    literal: literal && !isFromPackage(literal) ? speltAt(literal) : undefined,
    services: services.map(({ fullName }) => fullName),
  };
}

/** A helper that is given a whole name, so that names can be offered in its other calls. */
function helperOf({
  bindings,
  call,
  target,
  literal,
  kind,
}: CallSite): [string, { subject: Subject; position: number }][] {
  const position =
    bindings && literal && kind !== "sibling"
      ? call.arguments.findIndex((each) => written(each) === target)
      : -1;
  const name = accessedKey(written(call.expression)) ?? keyText(call.expression);
  return position >= 0 && name && name !== "call" ? [[name, { subject: subjects[kind], position }]] : [];
}

function problemOf(
  { severity, code, message, place, node, about }: PlacedFinding,
  project: Project,
): Problem[] {
  const file = place && project.files.get(place.file);
  if (!file) return [];
  const start = file.getPositionOfLineAndCharacter(place.line - 1, place.column - 1);
  const restOfLine = /.*/.exec(file.text.slice(start, start + 200))?.[0] ?? "";
  const span = node ? spanOf(node) : { file: place.file, start, end: start + restOfLine.length };
  return [{ span, severity, code, message, fix: node && fixOf(node, message, about) }];
}

/** The edit that a finding's "Did you mean" stands for. */
function fixOf(node: ts.Node, message: string, about: string): Problem["fix"] {
  const meant = /Did you mean "([^"]+)"/.exec(message)?.[1];
  const span = speltAt(node);
  if (meant === undefined || span.form === "other") return undefined;
  const text = node.getSourceFile().text.slice(span.start, span.end);
  // A key of a nested object, or a part of a name that a helper completes, is only some of what is meant.
  const isPart =
    span.form !== "string" ||
    (about.includes(text) && !about.startsWith(text)) ||
    about.startsWith(`${text}.`);
  const segments = meant.split(".");
  const runs = segments.flatMap((_, first) =>
    segments.map((_, last) => segments.slice(first, last + 1).join(".")),
  );
  const word = /[|:]/.test(text) ? text.split(/[|:]/).find((each) => nearest(each, [meant])) : text;
  if (word === undefined) return undefined;
  const start = span.start + text.indexOf(word);
  const replacement =
    isPart && word === text
      ? (nearest(word, runs) ?? (span.form === "string" ? undefined : segments.at(-1)))
      : meant;
  return replacement === undefined
    ? undefined
    : { span: { ...span, start, end: start + word.length }, text: replacement };
}
