import { isAscii, isUtf8 } from "node:buffer";
import { createHash } from "node:crypto";
import { readdirSync, readFileSync, realpathSync, statSync } from "node:fs";
import { basename } from "node:path";
import { fail } from "../support/diagnostics";
import { withSlashes } from "../support/paths";

export type Question = "read" | "kind" | "real" | "list";

type JsonObject = Record<string, unknown>;

export interface Listing {
  files: string[];
  directories: string[];
}

/**
 * The only way in which the pipeline sees files. It notes each question with its answer, so that a later
 * run can tell, without loading the compiler, whether anything that mattered has changed.
 */
export class Disk {
  /** `"<question> <path>"` to a digest of the answer. */
  readonly answers = new Map<string, string>();
  /** Files whose bytes are not valid in any encoding that we detect. */
  readonly misencoded = new Set<string>();
  private readonly undecoded = new Map<string, Buffer | undefined>();
  private readonly texts = new Map<string, string | undefined>();
  private readonly objects = new Map<string, JsonObject | undefined>();

  /** `outFile` is left out of listings: nothing may depend on an earlier output. */
  constructor(
    readonly outFile: string,
    /** Texts that stand in for those of existing files: edits that are not saved. */
    readonly overlay = new Map<string, string>(),
  ) {}

  read(file: string): string | undefined {
    return this.overlay.get(file) ?? this.readSaved(file);
  }

  protected readSaved(file: string): string | undefined {
    if (!this.texts.has(file)) {
      const bytes = this.undecoded.get(file) ?? this.readBytes(file);
      this.undecoded.delete(file);
      this.texts.set(file, bytes && this.decode(file, bytes));
    }
    return this.texts.get(file);
  }

  /** The content of a JSON file such as package.json, or nothing if it is missing or broken. */
  readJson(file: string): JsonObject | undefined {
    if (!this.objects.has(file)) this.objects.set(file, parseObject(this.read(file)));
    return this.objects.get(file);
  }

  kind(path: string): "file" | "folder" | "none" {
    return this.note("kind", path, () => kindOf(path)) as ReturnType<typeof kindOf>;
  }

  real(path: string): string {
    return this.note("real", path, () => realPathOf(path));
  }

  list(folder: string): Listing {
    return JSON.parse(this.note("list", folder, () => JSON.stringify(this.readListing(folder))));
  }

  /** The keys of `answers` that the disk now answers differently. */
  *changesSince(answers: Iterable<[string, string]>): Generator<string> {
    for (const [key, answer] of answers) {
      const question = key.slice(0, 4) as Question;
      if (question === "read") this.undecoded.set(key.slice(5), this.readBytes(key.slice(5)));
      else this[question](key.slice(5));
      if (this.answers.get(key) !== answer) yield key;
    }
  }

  private note(question: Question, path: string, ask: () => string): string {
    const key = `${question} ${path}`;
    const answer = this.answers.get(key) ?? ask();
    this.answers.set(key, answer);
    return answer;
  }

  private readBytes(file: string): Buffer | undefined {
    let bytes: Buffer | undefined;
    try {
      if (kindOf(file) === "file") bytes = readFileSync(file);
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      if (code !== "ENOENT") fail("unreadable-file", `Cannot read ${file} (${code}). Check its permissions.`);
    }
    this.answers.set(`read ${file}`, bytes ? createHash("sha1").update(bytes).digest("base64") : "");
    return bytes;
  }

  private readListing(folder: string): Listing {
    const listing: Listing = { files: [], directories: [] };
    if (kindOf(folder) !== "folder") return listing;
    for (const entry of readdirSync(folder, { withFileTypes: true })) {
      const path = `${folder.replace(/\/$/, "")}/${entry.name}`;
      const kind = entry.isSymbolicLink() ? kindOf(path) : entry.isDirectory() ? "folder" : "file";
      if (kind === "folder" && entry.name !== "node_modules") listing.directories.push(entry.name);
      if (kind === "file" && /\.[cm]?[jt]sx?$/.test(entry.name) && path !== this.outFile)
        listing.files.push(entry.name);
    }
    return { files: listing.files.sort(), directories: listing.directories.sort() };
  }

  private decode(file: string, bytes: Buffer): string {
    const text = decodeText(bytes);
    if (text.includes("\ufffd") && !isUtf8(bytes) && basename(file) !== "package.json")
      this.misencoded.add(file);
    return text;
  }
}

function parseObject(text: string | undefined): JsonObject | undefined {
  try {
    const data: unknown = JSON.parse(text ?? "null");
    return data && typeof data === "object" ? (data as JsonObject) : undefined;
  } catch {
    return undefined;
  }
}

/** Source text begins with an ASCII character, which tells UTF-16 without a byte-order mark. */
function encodingOf(bytes: Buffer): "utf8" | "utf16le" | "utf16be" {
  const [first, second] = bytes;
  if (bytes.length % 2 !== 0) return "utf8";
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return "utf16le";
  return (first === 0xfe && second === 0xff) || (first === 0 && second !== 0) ? "utf16be" : "utf8";
}

function decodeWithMark(bytes: Buffer): string {
  const encoding = encodingOf(bytes);
  if (encoding === "utf8" && isAscii(bytes)) return bytes.toString("latin1");
  return encoding === "utf16be" ? Buffer.from(bytes).swap16().toString("utf16le") : bytes.toString(encoding);
}

/** Reads UTF-8 and UTF-16, with or without a byte-order mark. */
export function decodeText(bytes: Buffer): string {
  return decodeWithMark(bytes).replace(/^\ufeff/, "");
}

/** Text in the encoding of the bytes that it replaces, with their byte-order mark if they have one. */
export function encodeLike(earlier: Buffer, text: string): Buffer {
  const marked = decodeWithMark(earlier).startsWith("\ufeff") ? `\ufeff${text}` : text;
  const encoding = encodingOf(earlier);
  return encoding === "utf16be" ? Buffer.from(marked, "utf16le").swap16() : Buffer.from(marked, encoding);
}

export function kindOf(path: string): "file" | "folder" | "none" {
  try {
    const stats = statSync(path, { throwIfNoEntry: false });
    return stats?.isFile() ? "file" : stats?.isDirectory() ? "folder" : "none";
  } catch {
    return "none";
  }
}

export function realPathOf(path: string): string {
  try {
    return withSlashes(realpathSync.native(path));
  } catch {
    return path;
  }
}
