import { resolveOptions } from "../../load/generate-options";
import { findInputs } from "../../load/inputs";
import { readSettings } from "../../load/settings";
import type { Left } from "../../migrate";
import type { FileChange } from "../../migrate/edits";
import { fail } from "../../support/diagnostics";
import { listOf } from "../../support/suggest";
import { deliver, outcomeOf } from "../deliver";
import { parseCommand } from "../flags";
import { writeChanges } from "../output";
import { withProgress } from "../progress";
import { count, formatDiagnostic, printable, printDiagnostics, printed, shown } from "../terminal";

const help = `Usage: gen-types migrate [file, dir or glob]... [options]

Switches Context, Service, ServiceBroker and ServiceSchema to those of moleculer-contracts, so that calls are
checked. It changes no behaviour. With no arguments, it takes all files that are compiled with the services.
A file that would gain a compiler error, or has uncommitted changes, is left as it is and listed.

Options:
      --dry-run          Write nothing; print the changes as a diff
      --force            Switch those files too
  -h, --help             Show this text

Exit status: 0 fine, also where files were left; 2 could not run.`;

const options = {
  "dry-run": { type: "boolean" },
  force: { type: "boolean" },
  help: { type: "boolean", short: "h" },
} as const;

const reasons: Record<Left["reason"], string> = {
  uncommitted: "it has uncommitted changes",
  unseen: "its tsconfig does not include the contracts",
  misencoded: "it is not UTF-8",
  errors: "switching it brings compiler errors",
};

/** `gen-types migrate` */
export async function run(args: string[]): Promise<number> {
  const { values: flags, positionals } = parseCommand(args, options, "gen-types migrate");
  if (flags.help) return printed(help);
  const cwd = process.cwd();
  const { inputs, out, project, serializer, schemas } = readSettings(cwd);
  if (!inputs)
    fail("no-input", 'migrate takes the services from "inputs" in gen-types.json. Run gen-types init first.');
  const resolved = resolveOptions({ inputs, out, project, serializer, schemas });
  const files = positionals.length > 0 ? findInputs(positionals, cwd, true).files : undefined;
  const { planMigration } = await import("../../migrate/index.js");
  const { sources, manifests, left, errors, generated } = withProgress((progress) =>
    planMigration(resolved, { files, force: flags.force ?? false, progress }),
  );

  const isDry = flags["dry-run"];
  // A dry run's standard output is a patch, and nothing else.
  const say = (text: string) => (isDry ? console.error : console.log)(printable(text));
  if (isDry) await printPatch([...sources, ...manifests]);
  else {
    // First, as it may refuse, and as the switched files need it.
    deliver({ ...outcomeOf(generated), diagnostics: [] }, {});
    writeChanges([...manifests, ...sources]);
    for (const { file } of sources) say(`Switched ${shown(file)}`);
  }
  for (const { file, reason, errors } of left) {
    say(`Left ${shown(file)}: ${reasons[reason]}.`);
    for (const error of errors) console.error(`  ${formatDiagnostic(error)}`);
  }
  printDiagnostics(errors);
  const total = sources.length + left.length;
  say(
    total === 0
      ? "No file needs switching."
      : `${isDry ? "Would switch" : "Switched"} ${sources.length} of ${count(total, "file")}.`,
  );
  if (left.length > 0)
    say("To mend a file's errors in the editor, switch it with: gen-types migrate --force <file>");
  if (manifests.length > 0)
    say(
      `moleculer-contracts is loaded at run time, so it goes under "dependencies" in ${listOf(
        manifests.map(({ file }) => shown(file)),
        3,
      )}. Install again to update the lock file.`,
    );
  return 0;
}

async function printPatch(changes: FileChange[]): Promise<void> {
  const { createTwoFilesPatch, FILE_HEADERS_ONLY } = await import("diff");
  for (const { file, before = "", after } of changes) {
    const settings = { context: 3, headerOptions: FILE_HEADERS_ONLY };
    process.stdout.write(
      createTwoFilesPatch(
        `a/${shown(file)}`,
        `b/${shown(file)}`,
        before,
        after,
        undefined,
        undefined,
        settings,
      ),
    );
  }
}
