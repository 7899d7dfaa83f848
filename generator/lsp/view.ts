import { fileURLToPath, pathToFileURL } from "node:url";
import type { Location, Position, Range } from "vscode-languageserver";
import { TextDocument } from "vscode-languageserver-textdocument";
import { realPathOf } from "../load/disk";
import { withSlashes } from "../support/paths";
import type { Snapshot, Span } from "./snapshot";

/** A path as the snapshots spell it. Nothing for a document that is no file. */
export function pathOf(uri: string): string | undefined {
  return uri.startsWith("file:") ? realPathOf(withSlashes(fileURLToPath(uri))) : undefined;
}

/** The stretch in which two texts differ: from `start`, to `oldEnd` in the one and `newEnd` in the other. */
function differenceOf(old: string, now: string) {
  const shortest = Math.min(old.length, now.length);
  let [start, tail] = [old === now ? shortest : 0, 0];
  while (start < shortest && old[start] === now[start]) start++;
  while (tail < shortest - start && old.at(-1 - tail) === now.at(-1 - tail)) tail++;
  return { start, oldEnd: old.length - tail, newEnd: now.length - tail };
}

/** A snapshot as the editor's buffers now stand: what lies outside the edits made since is shifted, and still holds. */
export class View {
  private readonly files = new Map<string, { document: TextDocument } & ReturnType<typeof differenceOf>>();

  constructor(
    readonly snapshot: Snapshot,
    private readonly open: Map<string, TextDocument>,
  ) {}

  textOf({ file, start, end }: Span): string {
    return this.snapshot.texts.get(file)?.slice(start, end) ?? "";
  }

  /** Whether a span is in a file, and holds a position of its buffer. */
  holds(span: Span, file: string, position: Position): boolean {
    const now = span.file === file ? this.shifted(span) : undefined;
    const offset = now && this.fileAt(file).document.offsetAt(position);
    return now !== undefined && offset !== undefined && offset >= now.start && offset <= now.end;
  }

  rangeOf(span: Span): Range | undefined {
    const { document } = this.fileAt(span.file);
    const now = this.shifted(span);
    return now && { start: document.positionAt(now.start), end: document.positionAt(now.end) };
  }

  locationsOf(spans: Span[]): Location[] {
    const distinct = new Map(spans.map((span) => [`${span.file} ${span.start}`, span]));
    return [...distinct.values()].flatMap((span) => {
      const range = this.rangeOf(span) ?? this.rangeOf({ ...span, end: span.start });
      return range ? { uri: this.fileAt(span.file).document.uri, range } : [];
    });
  }

  private shifted({ file, start, end }: Span): { start: number; end: number } | undefined {
    const edit = this.fileAt(file);
    if (end <= edit.start) return { start, end };
    const shift = edit.newEnd - edit.oldEnd;
    if (start >= edit.oldEnd) return { start: start + shift, end: end + shift };
    // Between two edits, a name is where its line is, if that line is still there and there only once.
    const [old, now] = [this.snapshot.texts.get(file) ?? "", edit.document.getText()];
    const lineStart = old.lastIndexOf("\n", start - 1) + 1;
    const line = old.slice(lineStart, old.indexOf("\n", end) + 1 || undefined);
    const at = now.indexOf(line);
    return at >= 0 && at === now.lastIndexOf(line)
      ? { start: at + start - lineStart, end: at + end - lineStart }
      : undefined;
  }

  private fileAt(file: string) {
    const known = this.files.get(file);
    if (known) return known;
    const text = this.snapshot.texts.get(file) ?? "";
    const document = this.open.get(file) ?? TextDocument.create(pathToFileURL(file).href, "", 0, text);
    const made = { document, ...differenceOf(text, document.getText()) };
    this.files.set(file, made);
    return made;
  }
}
