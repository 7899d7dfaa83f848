import { basename } from "node:path";
import {
  LSPErrorCodes,
  type Position,
  type Range,
  ResponseError,
  type TextEdit,
} from "vscode-languageserver";
import { isPattern, matchesPattern } from "../../contracts/event-names";
import { propertyName, quote } from "../../print/text";
import { listOf } from "../../support/suggest";
import type { Declared, Span, Spelt, Subject } from "../snapshot";
import type { View } from "../view";
import { pointedAt } from "./symbols";

function refuse(reason: string): never {
  throw new ResponseError(LSPErrorCodes.RequestFailed, `${reason}.`);
}

const isIdentifier = (name: string) => /^[A-Za-z_$][\w$]*$/.test(name);

/** The edit that puts a name in the place of another, whatever the syntax there. */
export function respelt(view: View, { form, ...span }: Spelt, name: string): { span: Span; text: string } {
  if (form === "shorthand") return { span, text: `${propertyName(name)}: ${view.textOf(span)}` };
  if (form === "string" || isIdentifier(name)) return { span, text: name };
  if (form !== "member") return { span, text: quote(name) };
  const isChained = view.textOf({ ...span, start: span.start - 2, end: span.start }) === "?.";
  return { span: isChained ? span : { ...span, start: span.start - 1 }, text: `[${quote(name)}]` };
}

interface Renamed {
  subject: Subject;
  name: string;
  /** What stays: an action's service. */
  prefix: string;
  declared: Declared[];
  span: Span;
}

function renamedAt(view: View, file: string, position: Position): Renamed | undefined {
  const pointed = pointedAt(view, file, position);
  if (!pointed) return undefined;
  const {
    subject,
    names: [name, another],
    span,
  } = pointed;
  const declared = view.snapshot.declared.filter((each) => each.subject === subject && each.name === name);
  for (const { renaming } of declared) if (typeof renaming === "string") refuse(renaming);
  if (name === undefined || another !== undefined || isPattern(name))
    refuse("This stands for no one name, so it cannot be renamed here");
  const { actions, events, channels } = view.snapshot.foreign;
  if ((subject === "action" ? actions : subject === "event" ? events : channels).includes(name))
    refuse(`${name} is also in contracts that this project does not generate`);
  if (declared.length === 0 && subject !== "event" && subject !== "channel")
    refuse(`${name} is not defined in this project`);
  const { localName = name } = declared[0] ?? {};
  return { subject, name, prefix: name.slice(0, -localName.length), declared, span };
}

/** Of every place that spells the name, the part that changes. */
function placesOf(view: View, { subject, name, prefix, declared }: Renamed): Spelt[] {
  const local = name.slice(prefix.length);
  const lastPart = (span: Spelt, length: number) => ({
    ...span,
    start: span.start + length - local.length,
    end: span.start + length,
  });
  const mentions = view.snapshot.mentions.filter(
    (each) => each.subject === subject && each.names.includes(name),
  );
  const used = mentions.flatMap(({ kind, names, span: written, literal }) => {
    // `this.actions` goes by the key, which a `name` option leaves alone.
    if (kind === "sibling" && declared.some(({ key }) => key !== local)) return [];
    const span = literal ?? written;
    const text = view.textOf(span);
    const whole = kind === "sibling" || kind === "hook-key" ? local : name;
    const isSpelt =
      span.form !== "other" && (text === whole || (kind === "cache-pattern" && text.startsWith(`${whole}:`)));
    const place = `${basename(span.file)}:${(view.rangeOf(span)?.start.line ?? 0) + 1}`;
    if (kind === "rest-alias") refuse(`The REST alias at ${place} needs ${name} under this name`);
    if (!isSpelt) refuse(`${name} is built from parts at ${place}`);
    if (new Set(names).size > 1)
      refuse(`The name at ${place} also stands for ${listOf(names.filter((each) => each !== name))}`);
    return lastPart(span, whole.length);
  });
  const type =
    subject === "action"
      ? /(?<=\bAction(?:Params|Result)<\s*["'])[^"']*/g
      : /(?<=\bEventPayload<\s*["'])[^"']*/g;
  const inTypes = (subject === "channel" ? [] : [...view.snapshot.texts]).flatMap(([file, text]) =>
    [...text.matchAll(type)]
      .filter(([found]) => found === name)
      .map(({ index }) => lastPart({ file, start: index, end: index, form: "string" }, name.length)),
  );
  const all = [
    ...declared.flatMap(({ renaming }) => (typeof renaming === "string" ? [] : renaming)),
    ...used,
    ...inTypes,
  ];
  return [...new Map(all.map((span) => [`${span.file} ${span.start}`, span])).values()];
}

/** The part that can change, and so the refusal before the user has typed a name. */
export function prepareRenameAt(
  view: View,
  file: string,
  position: Position,
): { range: Range; placeholder: string } | undefined {
  const renamed = renamedAt(view, file, position);
  if (!renamed) return undefined;
  placesOf(view, renamed);
  const range = view.rangeOf(renamed.span);
  return (
    range && {
      range,
      placeholder:
        view.textOf(renamed.span) === renamed.name ? renamed.name : renamed.name.slice(renamed.prefix.length),
    }
  );
}

export function renameAt(
  view: View,
  file: string,
  position: Position,
  given: string,
): Record<string, TextEdit[]> | undefined {
  const renamed = renamedAt(view, file, position);
  if (!renamed) return undefined;
  const { subject, name, prefix } = renamed;
  const { declared, mentions } = view.snapshot;
  const isWhole = view.textOf(renamed.span) === name;
  if (isWhole && given.includes(".") && !given.startsWith(prefix))
    refuse(`An action stays in its service, so the new name must begin with "${prefix}"`);
  const local = given.startsWith(prefix) ? given.slice(prefix.length) : given;
  const next = prefix + local;
  if (!/^[^\s"'`\\*?|]+$/.test(local) || local.includes("${")) refuse(`"${given}" cannot be a name`);
  const ofSubject = <Each extends { subject: Subject }>(list: Each[]) =>
    list.filter((each) => each.subject === subject);
  if (next !== name && ofSubject(declared).some((each) => each.name === next))
    refuse(`${next} already exists`);
  const patterns = [
    ...ofSubject(declared).map((each) => each.name),
    ...ofSubject(mentions).flatMap(({ names }) => names),
  ].filter(isPattern);
  const upset = patterns.find((pattern) => matchesPattern(name, pattern) !== matchesPattern(next, pattern));
  if (upset) refuse(`The pattern "${upset}" matches only one of ${name} and ${next}`);

  const changes: Record<string, TextEdit[]> = {};
  for (const place of placesOf(view, renamed)) {
    const { span, text } = respelt(view, place, local);
    for (const { uri, range } of view.locationsOf([span]))
      changes[uri] = [...(changes[uri] ?? []), { range, newText: text }];
  }
  return changes;
}
