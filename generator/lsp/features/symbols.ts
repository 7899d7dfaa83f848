import {
  type CodeLens,
  type Location,
  type Position,
  type SymbolInformation,
  SymbolKind,
} from "vscode-languageserver";
import { definesEvent, matchesPattern } from "../../contracts/event-names";
import type { Declared, Mention, Span, Subject } from "../snapshot";
import type { View } from "../view";

/** What the cursor is on. */
export interface Pointed {
  subject: Subject;
  names: string[];
  span: Span;
}

export function pointedAt(view: View, file: string, position: Position): Pointed | undefined {
  const { mentions, declared } = view.snapshot;
  const isHere = (span: Span | undefined): span is Span =>
    span !== undefined && view.holds(span, file, position);
  const found = [
    ...mentions.flatMap(({ subject, names, span, literal }) =>
      [span, literal].filter(isHere).map((each) => ({ subject, names, span: each as Span })),
    ),
    // What a package defines stands at the whole mixin or service.
    ...declared
      .filter((each) => isHere(each.span) && isSpeltOut(view, each))
      .map(({ subject, name, span }) => ({ subject, names: [name], span })),
  ];
  const [first] = found.sort(
    (left, right) => left.span.end - left.span.start - (right.span.end - right.span.start),
  );
  const alike = found.filter(
    ({ subject, span }) => subject === first?.subject && span.start === first.span.start,
  );
  return first && { ...first, names: [...new Set(alike.flatMap(({ names }) => names))] };
}

const isSpeltOut = (view: View, { name, span }: Declared) =>
  span.end > span.start && name.endsWith(view.textOf(span));

/** Either may be a pattern. */
const meets = (one: string, other: string) => matchesPattern(one, other) || matchesPattern(other, one);

function declaredAs({ snapshot }: View, { subject, names }: Pick<Pointed, "subject" | "names">): Declared[] {
  return snapshot.declared.filter(
    (each) => each.subject === subject && names.some((name) => meets(name, each.name)),
  );
}

function usesOf({ snapshot }: View, { subject, names }: Pick<Pointed, "subject" | "names">): Mention[] {
  // `**` in a whitelist is no use of each action.
  const isMeant = (name: string) =>
    names.includes(name) || (subject !== "action" && names.some((each) => meets(each, name)));
  return snapshot.mentions.filter((each) => each.subject === subject && each.names.some(isMeant));
}

export function definitionsAt(view: View, file: string, position: Position): Location[] {
  const key = view.snapshot.keys.find(({ span }) => view.holds(span, file, position));
  if (key) return view.locationsOf(key.targets);
  const pointed = pointedAt(view, file, position);
  const all = pointed ? declaredAs(view, pointed) : [];
  // A catch-all listener hears everything, and is nobody's definition.
  const heard = all.filter(({ isListener, name }) => isListener && definesEvent(name));
  return view.locationsOf((heard.length > 0 ? heard : all).map(({ target }) => target));
}

export function referencesAt(
  view: View,
  file: string,
  position: Position,
  withDeclarations: boolean,
): Location[] {
  const pointed = pointedAt(view, file, position);
  if (!pointed) return [];
  const declared = declaredAs(view, pointed).filter(
    ({ isListener, name }) =>
      (withDeclarations || isListener) && (definesEvent(name) || pointed.names.includes(name)),
  );
  return view.locationsOf([...declared, ...usesOf(view, pointed)].map(({ span }) => span));
}

export function lensesIn(view: View, file: string): CodeLens[] {
  const bySpan = new Map<number, Declared[]>();
  for (const each of view.snapshot.declared)
    if (each.span.file === file && (each.subject === "action" || each.isListener) && isSpeltOut(view, each))
      bySpan.set(each.span.start, [...(bySpan.get(each.span.start) ?? []), each]);
  return [...bySpan.values()].flatMap((group) => {
    const [{ subject, span }] = group as [Declared];
    const [own] = view.locationsOf([span]);
    const locations = view.locationsOf(
      usesOf(view, { subject, names: group.map(({ name }) => name) }).map((each) => each.span),
    );
    const title = `${locations.length} ${subject === "action" ? "reference" : "sender"}${locations.length === 1 ? "" : "s"}`;
    const command = own && {
      title,
      command: "moleculerContracts.showReferences",
      arguments: [own.uri, own.range.start, locations],
    };
    return own ? { range: own.range, command } : [];
  });
}

const kinds = {
  action: SymbolKind.Function,
  event: SymbolKind.Event,
  channel: SymbolKind.Event,
  service: SymbolKind.Module,
};

/** Those whose full name holds the query's letters in order. The editor ranks them. */
export function symbolsLike(view: View, query: string): SymbolInformation[] {
  const holdsQuery = (name: string) =>
    [...name.toLowerCase()].reduce(
      (rest, letter) => (rest[0] === letter ? rest.slice(1) : rest),
      query.toLowerCase(),
    ) === "";
  return view.snapshot.declared
    .filter(({ name }) => holdsQuery(name))
    .flatMap(({ name, subject, service, span }) =>
      view
        .locationsOf([span])
        .map((location) => ({ name, kind: kinds[subject], containerName: service, location })),
    );
}
