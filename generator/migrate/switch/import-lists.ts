import { ts } from "../../load/compiler";
import { walk } from "../../load/syntax";
import { type Edit, indentAt, insertAt, lineEndOf } from "../edits";
import { ownPackage } from "../manifests";

/** An entry of `import { ... }`, `export { ... }` or `const { ... } = require(...)`. */
export type Entry = ts.ImportSpecifier | ts.ExportSpecifier | ts.BindingElement;

/** Takes entries out of a list of which some stay. Comments stay too. */
export function removeEntries(all: readonly ts.Node[], gone: readonly ts.Node[]): Edit[] {
  const lastKept = all.findLast((each) => !gone.includes(each));
  return gone.flatMap((entry): Edit[] => {
    const { text } = entry.getSourceFile();
    const [start, comma] = [entry.getStart(), /^\s*,[ \t]*/.exec(text.slice(entry.end))?.[0] ?? ""];
    const end = entry.end + comma.length;
    const lineStart = start - indentAt(text, start).length;
    const lineEnd = /^[ \t]*\r?\n/.exec(text.slice(end))?.[0];
    const isAlone = lineEnd !== undefined && text[lineStart - 1] === "\n";
    const isTrailing = lastKept !== undefined && lastKept.pos < entry.pos;
    // A list that had no comma at its end gets none.
    const keptComma = lastKept && text.indexOf(",", lastKept.end);
    const dropped = comma === "" && keptComma ? [{ start: keptComma, end: keptComma + 1, text: "" }] : [];
    if (isAlone) return [...dropped, { start: lineStart, end: end + lineEnd.length, text: "" }];
    if (!isTrailing) return [{ start, end, text: "" }];
    const space = /[ \t]*$/.exec(text.slice(entry.pos, start))?.[0] ?? "";
    return [...dropped, { start: start - space.length, end: entry.end + comma.trimEnd().length, text: "" }];
  });
}

/** Writes a statement in the manner of another: its quotes, its braces and its semicolon. */
export function statementLike(model: ts.Node, head: string, entries: string[], isRequired = false): string {
  const text = model.getText();
  const quote = /["']/.exec(text)?.[0] ?? '"';
  const space = /\{\S/.test(text) ? "" : " ";
  const module = quote + ownPackage + quote;
  const source = isRequired ? `= require(${module})` : `from ${module}`;
  return `${head} {${space}${entries.join(", ")}${space}} ${source}${text.endsWith(";") ? ";" : ""}`;
}

/** Puts a statement on a line of its own below another, and below a comment that ends that line. */
export function insertBelow(statement: ts.Node, text: string): Edit {
  const source = statement.getSourceFile().text;
  const comment = ts.getTrailingCommentRanges(source, statement.end)?.at(-1);
  const isLast = /^[ \t]*(?:\r?\n|$)/.test(source.slice(comment?.end ?? statement.end));
  const gap = isLast ? lineEndOf(source) + indentAt(source, statement.getStart()) : " ";
  return insertAt(comment?.end ?? statement.end, gap + text);
}

/** `wish`, unless the file already has something of that name. */
export function freeName(file: ts.SourceFile, wish: string, otherwise: string): string {
  let isTaken = false;
  walk(file, (node) => {
    const { parent } = node;
    const isMember =
      parent &&
      (ts.isQualifiedName(parent) ? parent.right : ts.isPropertyAccessExpression(parent) && parent.name) ===
        node;
    isTaken ||= ts.isIdentifier(node) && node.text === wish && !isMember;
  });
  return isTaken ? otherwise : wish;
}
