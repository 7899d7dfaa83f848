import type { Model } from "../contracts/model";
import type { Reference } from "../references/reference";

/** Offsets into the text that a file had when the snapshot was taken. */
export interface Span {
  file: string;
  start: number;
  end: number;
}

export type Subject = "action" | "event" | "channel" | "service";

/** Where an action, a listener, a declared event or a service is defined. */
export interface Declared {
  subject: Subject;
  name: string;
  /** The service that it belongs to. */
  service: string;
  /** What spells its name. In a shared mixin, several have one span. */
  span: Span;
  /** The code that runs. */
  target: Span;
  /** Of an event: it is heard here, and not merely declared. */
  isListener?: boolean;
  /** Of an action: its name without the service's, and its key in `this.actions`. */
  localName?: string;
  key?: string;
  /** Every place that spells its name in a definition; or why it cannot be renamed. */
  renaming: Spelt[] | string;
}

/** A name as it is written, with the syntax that a new one needs. */
export interface Spelt extends Span {
  form: "string" | "key" | "shorthand" | "member" | "other";
}

/** A place that names an action, an event or a service. */
export interface Mention {
  kind: Reference["kind"];
  subject: Subject;
  /** Full names. Patterns stand as they are written. */
  names: string[];
  span: Spelt;
  /** The string that spells the name, where the span only leads to it. */
  literal?: Spelt | undefined;
  /** The service in which it stands, where its name is relative to that. */
  services: string[];
}

/** A key in a call's params. */
export interface ParamKey {
  span: Span;
  subject: Subject;
  name: string;
  path: string[];
  /** The field in the schema or the annotation. */
  targets: Span[];
}

export interface Problem {
  span: Span;
  severity: "error" | "warning";
  code: string;
  message: string;
  fix?: { span: Spelt; text: string } | undefined;
}

/** All that the server knows of one project, as plain data. Questions are answered from it without the compiler. */
export interface Snapshot {
  texts: Map<string, string>;
  model: Model;
  /** The names in other repositories' contracts, and in hand-written ones. */
  foreign: { actions: string[]; events: string[]; channels: string[] };
  declared: Declared[];
  mentions: Mention[];
  /** Helpers that pass an argument on as a name, each with that argument's position. */
  helpers: Map<string, { subject: Subject; position: number }>;
  /** These two cover the open files. */
  keys: ParamKey[];
  problems: Problem[];
}
