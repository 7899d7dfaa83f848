import { realPathOf } from "../../load/disk";
import { fail } from "../../support/diagnostics";
import { parseCommand } from "../flags";
import { writeChanges } from "../output";
import { printable, printed, shown } from "../terminal";
import { run as generate } from "./generate";

const help = `Usage: gen-types init

Sets up the project in this folder, and asks nothing. It finds the services, writes gen-types.json, makes the
tsconfig and ts-node see the contracts, adds two scripts to package.json, and generates.
In a folder with no source files, it writes a sample. A second run changes nothing.

Options:
  -h, --help             Show this text

Exit status: 0 fine, 2 could not run.`;

const options = { help: { type: "boolean", short: "h" } } as const;

/** `gen-types init` */
export async function run(args: string[]): Promise<number> {
  const { values: flags, positionals } = parseCommand(args, options, "gen-types init");
  if (flags.help) return printed(help);
  if (positionals.length > 0)
    fail(
      "bad-usage",
      'init takes no arguments. Run it in the project\'s folder; to choose the services, put "inputs" in gen-types.json first.',
    );
  const { planSetup } = await import("../../migrate/init/index.js");
  const { steps, isSample, missing } = planSetup(realPathOf(process.cwd()));
  writeChanges(steps);
  for (const { file, before, what } of steps)
    console.log(printable(`${before === undefined ? "Wrote" : "Changed"} ${shown(file)}: it ${what}.`));
  if (steps.length === 0) console.log("The project is already set up.");

  // The contracts import this package, and would break a build that does not have it yet.
  if (missing.length === 0) await generate([]);
  const next = [
    ...(missing.length > 0
      ? [
          ["npm install", `installs ${missing.join(", ")}`],
          ["npm run contracts", "writes the contracts"],
        ]
      : []),
    ...(isSample
      ? [
          ["npx tsc", "finds the typo in src/services/users.service.ts"],
          ["npm start", "runs the sample"],
        ]
      : [
          ["npx gen-types audit", "lists the calls that are broken today"],
          ["npx gen-types migrate", "switches the files to checked calls"],
        ]),
  ];
  return printed(
    ["", "Next:", ...next.map(([command = "", does]) => `  ${command.padEnd(23)}${does}`)].join("\n"),
  );
}
