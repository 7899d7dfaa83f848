import type { ts } from "../load/compiler";

/** Replaces a range of a text. */
export interface Edit {
  start: number;
  end: number;
  text: string;
}

/** A file as it is to be written. `before` is nothing for a new one. */
export interface FileChange {
  file: string;
  before: string | undefined;
  after: string;
}

export const insertAt = (at: number, text: string): Edit => ({ start: at, end: at, text });

export const replaceNode = (node: ts.Node, text: string): Edit => ({
  start: node.getStart(),
  end: node.end,
  text,
});

/** Insertions at one place keep their order. */
const inOrder = (edits: Edit[]) =>
  edits.toSorted((left, right) => left.start - right.start || left.end - right.end);

export function applyEdits(text: string, edits: Edit[]): string {
  let done = 0;
  const parts = inOrder(edits).map((edit) => {
    const kept = text.slice(done, edit.start);
    done = Math.max(done, edit.end);
    return kept + edit.text;
  });
  return parts.join("") + text.slice(done);
}

/** Where a position in the edited text was before. One inside an edit was at its start. */
export function positionBefore(edits: Edit[], position: number): number {
  let shift = 0;
  for (const { start, end, text } of inOrder(edits)) {
    if (position < start + shift) break;
    if (position < start + shift + text.length) return start;
    shift += text.length - (end - start);
  }
  return position - shift;
}

export const lineEndOf = (text: string) => /\r?\n/.exec(text)?.[0] ?? "\n";

/** The white space that begins the line of a position. */
export function indentAt(text: string, position: number): string {
  return /^[ \t]*/.exec(text.slice(text.lastIndexOf("\n", position - 1) + 1, position))?.[0] ?? "";
}
