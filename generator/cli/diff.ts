import type { Change } from "../diff/comparison";
import { fail } from "../support/diagnostics";
import { parseCommand } from "./flags";
import { count, diagnosticJson, paint, printable, printDiagnostics, printJson } from "./terminal";

const help = `Usage: gen-types diff <old> <new> [options]

Lists the changes between two contract files that would break a rolling deploy.
Each is a file, or <git-ref>:<path>, as in origin/main:src/contracts.gen.ts.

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
export async function diff(args: string[]): Promise<number> {
  const { values: flags, positionals } = parseCommand(args, options, "gen-types diff");
  if (flags.help) {
    console.log(help);
    return 0;
  }
  const [old, next, extra] = positionals;
  if (old === undefined || next === undefined || extra !== undefined)
    fail(
      "bad-usage",
      "diff takes two contract files: gen-types diff main:src/contracts.gen.ts src/contracts.gen.ts",
    );
  const { diffContracts } = await import("../diff/index.js");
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

function printChanges(heading: string, changes: Change[]): void {
  const lines = changes.map(({ kind, name, message }) => `  ${printable(`${kind} ${name}: ${message}`)}`);
  if (lines.length > 0) console.log([heading, ...lines, ""].join("\n"));
}
