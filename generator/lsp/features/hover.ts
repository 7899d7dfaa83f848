import type { Hover, Position } from "vscode-languageserver";
import { matchesPattern } from "../../contracts/event-names";
import type { ActionContract, Model } from "../../contracts/model";
import { actionsOf } from "../../contracts/model";
import type { Declarations, Doc, Field, Shape } from "../../contracts/shape";
import { partsOf, resolveShape } from "../../contracts/shape-queries";
import { plainNaming } from "../../print/describe";
import { propertyName } from "../../print/text";
import { printShape } from "../../print/type-text";
import { listOf } from "../../support/suggest";
import type { Span, Subject } from "../snapshot";
import type { View } from "../view";
import { pointedAt } from "./symbols";

const fenced = (code: string) => {
  const fence = "`".repeat(Math.max(3, ...[...code.matchAll(/`+/g)].map(([run]) => run.length + 1)));
  return `${fence}ts\n${code}\n${fence}`;
};

/** Enough for any type that a person would read. */
const mostLines = 40;

function typeText(shape: Shape, declarations: Declarations): string {
  const lines = printShape(resolveShape(shape, declarations), plainNaming(declarations)).split("\n");
  return (
    lines.length > mostLines ? [...lines.slice(0, mostLines), "  // ...", ...lines.slice(-1)] : lines
  ).join("\n");
}

function withDoc(code: string, doc: Doc | undefined): string {
  const note =
    doc?.deprecated === undefined ? "" : `**Deprecated**${doc.deprecated && `: ${doc.deprecated}`}`;
  return [fenced(code), note, doc?.text].filter(Boolean).join("\n\n");
}

/** A contract's input, and its description in Markdown. */
export function contractOf(
  model: Model,
  subject: Subject,
  name: string,
): { input: Shape; doc: Doc | undefined; describe(): string } | undefined {
  const { declarations } = model;
  if (subject === "action") {
    const action = actionsOf(model).find((each) => each.name === name);
    const signature = ({ params, result, takesNoParams }: ActionContract) =>
      `${name}(${takesNoParams ? "" : `params: ${typeText(params, declarations)}`}): ${typeText(result, declarations)}`;
    return (
      action && {
        input: action.params,
        doc: action.doc,
        describe: () => withDoc(signature(action), action.doc),
      }
    );
  }
  const events = subject === "event" ? model.events : subject === "channel" ? (model.channels ?? []) : [];
  const event =
    events.find((each) => each.name === name) ?? events.find((each) => matchesPattern(name, each.name));
  return (
    event && {
      input: event.payload,
      doc: event.doc,
      describe: () => withDoc(`${subject} ${name}: ${typeText(event.payload, declarations)}`, event.doc),
    }
  );
}

/** The fields of the object at a path. Lists are looked through. */
export function fieldsAt(root: Shape, path: string[], declarations: Declarations): Field[] {
  const fieldsOf = (shapes: Shape[]) => {
    const all = new Set(shapes);
    for (const shape of all) {
      const parts =
        shape.kind === "reference"
          ? [resolveShape(shape, declarations)]
          : shape.kind === "object"
            ? []
            : partsOf(shape);
      if (shape.kind !== "global" && shape.kind !== "import") for (const part of parts) all.add(part);
    }
    return [...all].flatMap((shape) => (shape.kind === "object" ? shape.fields : []));
  };
  return path.reduce(
    (fields, key) => fieldsOf(fields.filter(({ name }) => name === key).map(({ shape }) => shape)),
    fieldsOf([root]),
  );
}

function describeField(
  { name, optional, shape, doc, default: usual }: Field,
  declarations: Declarations,
): string {
  const note = usual === undefined ? "" : ` // Default: ${JSON.stringify(usual)}`;
  return withDoc(`${propertyName(name)}${optional ? "?" : ""}: ${typeText(shape, declarations)}${note}`, doc);
}

export function hoverAt(view: View, file: string, position: Position): Hover | undefined {
  const { model, keys } = view.snapshot;
  const answer = (span: Span, texts: string[]): Hover | undefined =>
    texts.length > 0
      ? {
          contents: { kind: "markdown", value: texts.slice(0, 4).join("\n\n---\n\n") },
          range: view.rangeOf(span),
        }
      : undefined;
  const key = keys.find(({ span }) => view.holds(span, file, position));
  if (key) {
    const input = contractOf(model, key.subject, key.name)?.input;
    const fields = input ? fieldsAt(input, key.path.slice(0, -1), model.declarations) : [];
    return answer(
      key.span,
      fields
        .filter(({ name }) => name === key.path.at(-1))
        .map((field) => describeField(field, model.declarations)),
    );
  }
  const pointed = pointedAt(view, file, position);
  if (!pointed) return undefined;
  const { subject, names, span } = pointed;
  const services = model.services.filter(({ name }) => subject === "service" && names.includes(name));
  return answer(span, [
    ...names.flatMap((name) => contractOf(model, subject, name)?.describe() ?? []),
    ...services.map(({ name, actions }) =>
      fenced(
        `service ${name}: ${listOf(
          actions.map(({ localName }) => localName),
          20,
        )}`,
      ),
    ),
  ]);
}
