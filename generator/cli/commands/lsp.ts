import { fail } from "../../support/diagnostics";
import { settleOutputs } from "../deliver";
import { parseCommand } from "../flags";
import { printed } from "../terminal";
import { Watchers } from "../watchers";

const help = `Usage: gen-types lsp --stdio

A language server for an editor to start, beside its own for TypeScript or JavaScript. On the names of actions and
events it gives definitions, references, hovers, completion and rename, and it shows audit's findings as you type.
On save it writes the contracts again, if the project has a file of them.

Options:
      --stdio            Speak the protocol on standard input and output
  -h, --help             Show this text`;

const options = {
  stdio: { type: "boolean" },
  // VS Code's client adds this, and the protocol's library reads it.
  clientProcessId: { type: "string" },
  help: { type: "boolean", short: "h" },
} as const;

/** `gen-types lsp`. The process lives on until the editor ends it. */
export async function run(args: string[]): Promise<number> {
  const { values: flags, positionals } = parseCommand(args, options, "gen-types lsp");
  if (flags.help) return printed(help);
  if (!flags.stdio || positionals.length > 0)
    fail("bad-usage", "An editor starts this command, as: gen-types lsp --stdio");
  const { serve } = await import("../../lsp/server.js");
  serve({ write: (output) => void settleOutputs(output, false), watch: (onHint) => new Watchers(onHint) });
  return 0;
}
