import type { Change } from "../../diff/comparison";
import { kindOf } from "../../load/disk";
import { resolveOptions } from "../../load/generate-options";
import { readSettings } from "../../load/settings";
import { fail } from "../../support/diagnostics";
import { absolute } from "../../support/paths";
import { parseCommand } from "../flags";
import {
  count,
  diagnosticJson,
  paint,
  printable,
  printDiagnostics,
  printed,
  printJson,
  shown,
} from "../terminal";

const help = `Usage: gen-types diff [old] [new] [options]

Lists the changes between two contract files that would break a rolling deploy.
Each is a file, or <git-ref>:<path>, as in origin/main:src/contracts.gen.ts.
With gen-types.json, new is the project's own file, and old may be a git ref alone. Default: HEAD.

Options:
      --json             Print the changes as JSON
      --strict           Fail on any warning too
  -h, --help             Show this text

Exit status: 0 nothing breaks, 1 a breaking change, 2 could not run.`;

const options = {
  json: { type: "boolean" },
  strict: { type: "boolean" },
  help: { type: "boolean", short: "h" },
} as const;

/** `gen-types diff`. Returns the exit status. */
export async function run(args: string[]): Promise<number> {
  const { values: flags, positionals } = parseCommand(args, options, "gen-types diff");
  if (flags.help) return printed(help);
  const [old, next] = sidesOf(positionals);
  const { diffContracts } = await import("../../diff/index.js");
  const { breaking, safe, untyped, diagnostics } = diffContracts(old, next, process.cwd());
  if (flags.json) printJson({ breaking, safe, untyped, diagnostics: diagnostics.map(diagnosticJson) });
  else {
    printDiagnostics(diagnostics);
    printChanges(paint("red", "Breaking changes:", process.stdout), breaking);
    printChanges("Safe changes:", safe);
    const unseen =
      untyped.length > 0
        ? `; ${count(untyped.length, "contract")} partly untyped, where changes cannot be seen`
        : "";
    console.log(
      `${count(breaking.length, "breaking change")}, ${count(safe.length, "safe change")}${unseen}.`,
    );
  }
  return breaking.length > 0 || (flags.strict && diagnostics.length > 0) ? 1 : 0;
}

function sidesOf(given: string[]): [old: string, next: string] {
  const [old = "HEAD", next] = given;
  if (next !== undefined && given.length === 2) return [old, next];
  const cwd = process.cwd();
  const { inputs, out } = readSettings(cwd);
  if (next !== undefined || !(out ?? inputs))
    fail(
      "bad-usage",
      "diff takes two contract files: gen-types diff main:src/contracts.gen.ts src/contracts.gen.ts",
    );
  const own = out ?? shown(resolveOptions({ inputs: inputs ?? [] }).outFile);
  const isRef = !old.includes(":") && kindOf(absolute(cwd, old)) !== "file";
  return [isRef ? `${old}:./${shown(absolute(cwd, own))}` : old, own];
}

function printChanges(heading: string, changes: Change[]): void {
  const lines = changes.map(({ kind, name, message }) => `  ${printable(`${kind} ${name}: ${message}`)}`);
  if (lines.length > 0) console.log([heading, ...lines, ""].join("\n"));
}
