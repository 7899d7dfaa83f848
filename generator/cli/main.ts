import { kindOf } from "../load/disk";
import { fail } from "../support/diagnostics";
import { absolute } from "../support/paths";
import { nearest } from "../support/suggest";
import { run as generate } from "./commands/generate";
import { reportFailure } from "./failure";
import { splitCommand } from "./flags";

/** Each gives its exit status, and loads what it needs only when it runs: the compiler is slow to load. */
const commands: Record<string, () => Promise<{ run(args: string[]): number | Promise<number> }>> = {
  init: () => import("./commands/init.js"),
  migrate: () => import("./commands/migrate.js"),
  audit: () => import("./commands/audit.js"),
  lsp: () => import("./commands/lsp.js"),
  graph: () => import("./commands/graph.js"),
  diff: () => import("./commands/diff.js"),
};

/** The commands of the first release. Before the others came, their names meant folders, and still may. */
const reserved = ["audit", "diff"];

/** Runs the command, and returns its exit status. */
export async function main(args: string[]): Promise<number> {
  const [first = ".", others] = splitCommand(args);
  const exists = kindOf(absolute(process.cwd(), first)) === "folder";
  const command = Object.hasOwn(commands, first) ? commands[first] : undefined;
  try {
    // `--stdio` was never a flag of the generator, and an editor cannot choose another folder to start in.
    if (command && (!exists || reserved.includes(first) || args.includes("--stdio")))
      return await (await command()).run(others);
    const meant = kindOf(absolute(process.cwd(), first)) === "none" && nearest(first, Object.keys(commands));
    if (meant) fail("no-input", `${first} does not exist, and is no command. Did you mean "${meant}"?`);
    return await generate(args);
  } catch (error) {
    reportFailure(error, args.includes("--json"));
    if (command && exists && !reserved.includes(first))
      console.error(
        `"${first}" was taken for the folder of that name. For the command, run it from another folder.`,
      );
    return 2;
  }
}
