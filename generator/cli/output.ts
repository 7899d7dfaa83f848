import { randomBytes } from "node:crypto";
import {
  chmodSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { basename, dirname, join } from "node:path";
import { decodeText, encodeLike, kindOf, realPathOf } from "../load/disk";
import type { FileChange } from "../migrate/edits";
import { fail } from "../support/diagnostics";
import { withoutSemicolons } from "./semicolons";
import { shown } from "./terminal";

export type OutputState = "current" | "stale" | "missing";

/**
 * How a file compares with the text that it should hold. Line endings do not count, nor final semicolons: git
 * and Prettier may change them.
 * Fails if the file has content that `isOurs` does not recognise.
 */
export function stateOf(file: string, text: string, isOurs: (text: string) => boolean): OutputState {
  if (kindOf(file) === "none") return "missing";
  const existing = attempt("read", file, () => decodeText(readFileSync(file))).replaceAll("\r\n", "\n");
  if (withoutSemicolons(existing) === withoutSemicolons(text)) return "current";
  if (existing.trim() !== "" && !isOurs(existing)) {
    fail(
      "foreign-output",
      `${shown(file)} was not written by gen-types, so it was left alone. Move it, or name another file.`,
    );
  }
  return "stale";
}

/** Clears what killed runs left beside a file. One whose process lives may be about to be renamed. */
export function clearLeftovers(file: string): void {
  const prefix = `.${basename(file)}.`;
  try {
    for (const name of readdirSync(dirname(file))) {
      const match =
        name.startsWith(prefix) && /^(?:(\d+)-)?[\da-f]{12}\.tmp$/.exec(name.slice(prefix.length));
      if (match && !isRunning(Number(match[1]))) rmSync(join(dirname(file), name), { force: true });
    }
  } catch {
    // A folder that is missing has none, and one that cannot be changed is reported when it is written to.
  }
}

function isRunning(pid: number): boolean {
  try {
    return pid > 0 && pid !== process.pid && process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "EPERM";
  }
}

/** Writes beside the file and then renames, so that a reader, a crash or a second run never meets half a file. */
export function writeAtomically(file: string, text: string | Buffer): void {
  const temporary = join(
    dirname(file),
    `.${basename(file)}.${process.pid}-${randomBytes(6).toString("hex")}.tmp`,
  );
  attempt("write", file, () => {
    mkdirSync(dirname(file), { recursive: true });
    clearLeftovers(file);
    try {
      writeFileSync(temporary, text, { flag: "wx", flush: true });
      if (kindOf(file) === "file") chmodSync(temporary, statSync(file).mode);
      renameSync(temporary, file);
    } finally {
      rmSync(temporary, { force: true });
    }
  });
}

function attempt<Result>(verb: "read" | "write", file: string, run: () => Result): Result {
  try {
    return run();
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    const mend =
      code === "ENOSPC" || code === "EDQUOT" || code === "EFBIG"
        ? "Free some disk space"
        : "Check the path and its permissions";
    return fail("bad-output", `Cannot ${verb} ${shown(file)} (${code}); it is as it was. ${mend}.`);
  }
}

/** Writes edits to a user's files, each in its own encoding. Fails before the first if any has changed meanwhile. */
export function writeChanges(changes: FileChange[]): void {
  const contents = changes.map(({ file, before, after }) => {
    const bytes = kindOf(file) === "file" ? attempt("read", file, () => readFileSync(file)) : undefined;
    if ((bytes && decodeText(bytes)) !== before)
      fail("bad-output", `${shown(file)} changed while gen-types ran, so nothing was written. Run it again.`);
    return { file: realPathOf(file), content: bytes ? encodeLike(bytes, after) : after };
  });
  for (const { file, content } of contents) writeAtomically(file, content);
}
