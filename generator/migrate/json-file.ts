import { findNodeAtLocation, getNodeValue, type Node, type ParseError, parseTree } from "jsonc-parser";
import type { Disk } from "../load/disk";
import { fail } from "../support/diagnostics";
import { applyEdits, type Edit, type FileChange, indentAt, insertAt, lineEndOf } from "./edits";

/** A JSON file that is edited in place: its comments, and the layout of all that is not edited, stay. */
export class JsonFile {
  private readonly before: string | undefined;
  private text: string;

  constructor(
    readonly file: string,
    disk: Disk,
  ) {
    this.before = disk.read(file);
    this.text = this.before?.trim() ? this.before : "{}\n";
    const errors: ParseError[] = [];
    if (parseTree(this.text, errors, { allowTrailingComma: true })?.type !== "object" || errors.length > 0) {
      const line = this.text.slice(0, errors[0]?.offset).split("\n").length;
      fail("bad-json", "This is not a valid JSON object. Mend it, then run again.", {
        file,
        line,
        column: 1,
      });
    }
  }

  get change(): FileChange[] {
    const { file, before, text } = this;
    return text === (before ?? "{}\n") ? [] : [{ file, before, after: text }];
  }

  get(...path: string[]): unknown {
    const node = this.nodeAt(path);
    return node && getNodeValue(node);
  }

  /** Sets a key that is not there yet, with any objects that lead to it. Gives whether it did. */
  add(path: string[], value: unknown): boolean {
    const key = path.at(-1);
    if (key === undefined || this.nodeAt(path)) return false;
    const holder = this.nodeAt(path.slice(0, -1));
    if (!holder) return this.add(path.slice(0, -1), { [key]: value });
    if (holder.type !== "object") return false;
    this.insert(holder, (indent) => `${JSON.stringify(key)}: ${this.print(value, indent)}`, key);
    return true;
  }

  append(path: string[], item: string): void {
    const list = this.nodeAt(path);
    if (list) this.insert(list, () => JSON.stringify(item));
  }

  remove(path: string[]): void {
    const property = this.nodeAt(path)?.parent;
    const siblings = property?.parent?.children ?? [];
    if (!property) return;
    const [previous, next] = [-1, 1].map((step) => siblings[siblings.indexOf(property) + step]);
    const start = next ? property.offset : previous ? endOf(previous) : (property.parent?.offset ?? 0) + 1;
    const end = next?.offset ?? (previous ? endOf(property) : endOf(property.parent ?? property) - 1);
    this.text = applyEdits(this.text, [{ start, end, text: "" }]);
  }

  private nodeAt(path: string[]): Node | undefined {
    const root = parseTree(this.text, [], { allowTrailingComma: true });
    return root && findNodeAtLocation(root, path);
  }

  private get unit(): string {
    return /^[ \t]+(?=")/m.exec(this.text)?.[0] ?? "  ";
  }

  /** On one line where no indent is given, and for a short list. */
  private print(value: unknown, indent: string | undefined): string {
    const text = JSON.stringify(value, null, this.unit);
    const flat = (part: string) => part.replace(/(?<=\[)\n\s*|\n\s*(?=\])/g, "").replace(/\n\s*/g, " ");
    if (indent === undefined) return flat(text);
    return text
      .replace(/\[\n[^[\]{}]*\]/g, (list) => (flat(list).length < 60 ? flat(list) : list))
      .replaceAll("\n", lineEndOf(this.text) + indent);
  }

  /** After the last member, or where `key` belongs among members that are sorted, as dependencies are. */
  private insert(holder: Node, print: (indent: string | undefined) => string, key?: string): void {
    const { text } = this;
    const newline = lineEndOf(text);
    const members = holder.children ?? [];
    const last = members.at(-1);
    const isFlat = last ? !text.slice(holder.offset, last.offset).includes("\n") : holder.type === "array";
    const outer = indentAt(text, holder.offset);
    const indent = last ? indentAt(text, last.offset) : outer + this.unit;
    const item = print(isFlat ? undefined : indent);
    const gap = isFlat ? " " : newline + indent;
    const keys = members.map((each) => String(each.children?.[0]?.value));
    const isSorted =
      /ependencies$/.test(holder.parent?.children?.[0]?.value ?? "") &&
      keys.join() === keys.toSorted().join();
    const later = isSorted && key !== undefined ? members[keys.findIndex((each) => each > key)] : undefined;
    let edits: Edit[];
    if (later) edits = [insertAt(later.offset, `${item},${gap}`)];
    else if (!last) {
      const closing = text.slice(holder.offset, endOf(holder)).includes("\n") ? "" : newline + outer;
      edits = [insertAt(holder.offset + 1, isFlat ? item : gap + item + closing)];
    } else {
      // A comma and a comment on the last member's line stay with it.
      const [tail = "", comma] =
        /^[ \t]*(,)?(?:[ \t]*(?:\/\/.*|\/\*.*?\*\/))?/.exec(text.slice(endOf(last))) ?? [];
      const at = endOf(last) + (isFlat ? (comma ? tail.indexOf(",") + 1 : 0) : tail.trimEnd().length);
      edits = comma
        ? [insertAt(at, `${gap}${item},`)]
        : [insertAt(endOf(last), ","), insertAt(at, gap + item)];
    }
    this.text = applyEdits(text, edits);
  }
}

const endOf = ({ offset, length }: Node) => offset + length;
