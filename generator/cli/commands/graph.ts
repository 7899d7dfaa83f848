import { analyze } from "../../generate";
import { buildGraph, focusOn } from "../../graph";
import { brokerFiles } from "../../load/broker-files";
import { resolveOptions } from "../../load/generate-options";
import { readSettings } from "../../load/settings";
import { printDot, printMermaid } from "../../print/graph/languages";
import { pictureOf } from "../../print/graph/picture";
import { fail } from "../../support/diagnostics";
import { didYouMean, nearest } from "../../support/suggest";
import { version } from "../../support/version";
import { parseCommand } from "../flags";
import { printed, printJson } from "../terminal";

const help = `Usage: gen-types graph [dir, file or glob]... [options]

Prints who calls, emits to and depends on whom. It writes nothing.

Options:
  -p, --project <path>   The tsconfig to use. Default: the nearest one above the services
      --format <name>    mermaid, dot or json. Default: mermaid
      --focus <service>  Show only this service and its neighbours, with the names of the actions
  -h, --help             Show this text

Exit status: 0 printed, 2 could not run.`;

const options = {
  project: { type: "string", short: "p" },
  format: { type: "string", default: "mermaid" },
  focus: { type: "string" },
  help: { type: "boolean", short: "h" },
  version: { type: "boolean", short: "v" },
} as const;

const formats = ["mermaid", "dot", "json"];

/** `gen-types graph`. Returns the exit status. */
export function run(args: string[]): number {
  const { values: flags, positionals: given } = parseCommand(args, options, "gen-types graph");
  if (flags.help || flags.version) return printed(flags.help ? help : version);
  const { format, focus } = flags;
  if (!formats.includes(format))
    fail(
      "bad-usage",
      `There is no format "${format}". ${didYouMean(nearest(format, formats), "There are mermaid, dot and json.")}`,
    );
  const settings = readSettings(process.cwd());
  const inputs = given.length > 0 ? given : (settings.inputs ?? []);
  if (inputs.length === 0)
    fail("no-input", "Name the folder that holds the services: gen-types graph src/services");
  const graph = analyze(
    resolveOptions({ inputs, project: flags.project ?? settings.project }),
    (inference) =>
      focus === undefined ? buildGraph(inference) : focusOn(buildGraph(inference), focus, inference.services),
    { otherRoots: brokerFiles },
  );
  if (format !== "json")
    return printed((format === "dot" ? printDot : printMermaid)(pictureOf(graph, focus !== undefined)));
  printJson(graph);
  return 0;
}
