import {
  type CompletionItem,
  CompletionItemKind,
  CompletionItemTag,
  type Position,
} from "vscode-languageserver";
import type { TextDocument } from "vscode-languageserver-textdocument";
import { isPattern } from "../../contracts/event-names";
import { actionsOf, messagesOf } from "../../contracts/model";
import type { Doc } from "../../contracts/shape";
import { describeShape } from "../../print/describe";
import { propertyName } from "../../print/text";
import { isSendingMethod, sendingMethods } from "../../support/sending-methods";
import type { Snapshot, Subject } from "../snapshot";
import type { Frame } from "./cursor";
import { type Cursor, cursorAt } from "./cursor";
import { contractOf, fieldsAt } from "./hover";

interface Offer {
  label: string;
  subject: Subject;
  /** The contract's full name. */
  name: string;
}

/** Which argument of an open call is a name, and of what. */
function nameArgumentOf(
  { helpers }: Snapshot,
  { bracket, callee }: Frame,
): { subject: Subject; position: number } | undefined {
  const method = callee.slice(callee.lastIndexOf(".") + 1);
  // `mcall` takes its names in an object or a list.
  const kind = isSendingMethod(method) && method !== "mcall" ? sendingMethods[method] : undefined;
  // A socket has an `emit` too.
  const isOurs = kind && (kind === "call" || /^\.|ctx|context|broker/i.test(callee));
  if (bracket !== "(") return undefined;
  return isOurs ? { subject: kind === "call" ? "action" : kind, position: 0 } : helpers.get(method);
}

/** The services whose code a file holds. */
function servicesIn({ declared, mentions }: Snapshot, file: string): Set<string> {
  return new Set([
    ...declared
      .filter(({ span, target }) => span.file === file || target.file === file)
      .map(({ service }) => service),
    ...mentions.filter(({ span }) => span.file === file).flatMap(({ services }) => services),
  ]);
}

function namesFor(snapshot: Snapshot, file: string, { frames, isInString, lead }: Cursor): Offer[] {
  const { model, declared, foreign } = snapshot;
  const all = (subject: Subject): Offer[] => {
    const names = {
      action: [
        ...model.services
          .flatMap(({ actions }) => actions.filter(({ visibility }) => visibility !== "private"))
          .map(({ name }) => name),
        ...foreign.actions,
      ],
      event: [
        ...model.events.map(({ name }) => name),
        ...foreign.events,
        ...snapshot.mentions.flatMap((each) => (each.kind === "event" ? each.names : [])),
      ],
      channel: [...(model.channels ?? []).map(({ name }) => name), ...foreign.channels],
      service: model.services.map(({ name }) => name),
    }[subject];
    return [...new Set(names)]
      .filter((name) => !isPattern(name))
      .map((name) => ({ label: name, name, subject }));
  };
  const own = (part: "key" | "localName"): Offer[] => {
    const services = servicesIn(snapshot, file);
    return declared.flatMap((each) =>
      services.has(each.service) && each[part]
        ? { label: each[part], name: each.name, subject: each.subject }
        : [],
    );
  };
  const [inner, outer] = frames;
  if (lead.endsWith("this.actions.")) return own("key");
  if (!inner || lead !== "") return [];
  const isKey = inner.bracket === "{" && inner.pending === undefined;
  if (
    isKey &&
    outer?.key === "hooks" &&
    frames[2]?.key !== "actions" &&
    /^(?:before|after|error)$/.test(inner.key ?? "")
  )
    return own("localName");
  if (!isInString) return [];
  if (isKey) return inner.key === "events" ? all("event") : inner.key === "channels" ? all("channel") : [];
  const argument = nameArgumentOf(snapshot, inner);
  if (argument) return argument.position === inner.strings.length - 1 ? all(argument.subject) : [];
  const key = inner.pending ?? inner.key;
  const isInCall = frames.some((frame) => /\.call$|\.actions\./.test(frame.callee) && frame.bracket === "(");
  if (key === "dependencies" || [inner, outer].some((frame) => frame?.callee.endsWith(".waitForServices")))
    return all("service");
  if (key === "cacheCleanOnDeps") return all("event");
  const isAction =
    /^(?:action|populate|whitelist)$/.test(key ?? "") || /^(?:aliases|populates)$/.test(inner.key ?? "");
  return isAction && !isInCall ? all("action") : [];
}

/** The contract whose params are being written, and the path to the object at the cursor. */
function paramsAround(
  snapshot: Snapshot,
  file: string,
  frames: Frame[],
): { subject: Subject; name: string; path: string[] } | undefined {
  const path: string[] = [];
  for (const [index, frame] of frames.entries()) {
    const holder = frames[index + 1];
    if (frame.bracket === "(" || !holder) return undefined;
    const listed = frame.key === "params" ? holder.members.get("action") : undefined;
    if (listed) return { subject: "action", name: listed, path };
    if (holder.bracket === "{" && frame.key !== undefined) path.unshift(frame.key);
    if (holder.bracket !== "(") continue;
    const key = /\bthis\.actions\.([\w$]+)$/.exec(holder.callee)?.[1];
    const services = key && holder.strings.length === 1 ? servicesIn(snapshot, file) : undefined;
    const sibling =
      services && snapshot.declared.find((each) => each.key === key && services.has(each.service));
    if (sibling) return { subject: "action", name: sibling.name, path };
    const argument = nameArgumentOf(snapshot, holder);
    const name = argument?.position === holder.strings.length - 2 ? holder.strings.at(-2) : undefined;
    return argument && name !== undefined ? { subject: argument.subject, name, path } : undefined;
  }
  return undefined;
}

export function completionsAt(
  snapshot: Snapshot,
  file: string,
  document: TextDocument,
  position: Position,
): CompletionItem[] {
  const [text, offset] = [document.getText(), document.offsetAt(position)];
  const cursor = cursorAt(text, offset);
  if (!cursor) return [];
  const rest =
    (cursor.isInString ? /^[\w$.-]*/ : /^[\w$]*/).exec(text.slice(offset, offset + 200))?.[0] ?? "";
  const range = { start: document.positionAt(cursor.start), end: document.positionAt(offset + rest.length) };
  const item = (label: string, doc: Doc | undefined, more: Partial<CompletionItem>): CompletionItem => ({
    label,
    textEdit: { range, newText: cursor.isInString || cursor.lead ? label : propertyName(label) },
    ...(doc?.text && { documentation: { kind: "markdown", value: doc.text } }),
    ...(doc?.deprecated !== undefined && { tags: [CompletionItemTag.Deprecated] }),
    ...more,
  });

  const { model } = snapshot;
  const [inner] = cursor.frames;
  const around =
    inner?.bracket === "{" && inner.pending === undefined && !cursor.lead
      ? paramsAround(snapshot, file, cursor.frames)
      : undefined;
  const input = around && contractOf(model, around.subject, around.name)?.input;
  if (input) {
    const fields = new Map(
      fieldsAt(input, around.path, model.declarations).map((field) => [field.name, field]),
    );
    return [...fields.values()]
      .filter(({ name }) => !inner?.members.has(name))
      .map(({ name, shape, optional, doc }) =>
        item(name, doc, {
          kind: CompletionItemKind.Field,
          detail: describeShape(shape, model.declarations),
          sortText: `0${Number(Boolean(optional))}${name}`,
        }),
      );
  }
  const docs = new Map([...messagesOf(model), ...actionsOf(model)].map(({ name, doc }) => [name, doc]));
  const offers = new Map(namesFor(snapshot, file, cursor).map((offer) => [offer.label, offer]));
  return [...offers.values()].map(({ label, name, subject }) =>
    item(label, docs.get(name), {
      kind: subject === "action" ? CompletionItemKind.Function : CompletionItemKind.Event,
      data: { file, subject, name },
    }),
  );
}
