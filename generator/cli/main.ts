import { kindOf } from "../load/disk";
import { checkSerializer } from "../load/generate-options";
import { readSettings, type Settings } from "../load/settings";
import { fail } from "../support/diagnostics";
import { absolute } from "../support/paths";
import { nearest } from "../support/suggest";
import { version } from "../support/version";
import { deliver, outcomeOf } from "./deliver";
import { reportFailure } from "./failure";
import { auditHelp, type Flags, help, parseFlags, readsCluster } from "./flags";
import { generateOnce } from "./once";

/** Flags win. A standalone file is for another repository, so it never goes where the project's own files do. */
function withSettings(flags: Flags, { out, schemas, project, serializer, strict }: Settings): Flags {
  return { project, serializer, strict, ...(!flags.standalone && { out, schemas }), ...flags };
}

/** Runs the command, and returns its exit status. Each command loads what it needs: the compiler is slow to load. */
export async function main(args: string[]): Promise<number> {
  try {
    if (args[0] === "diff") return await (await import("./diff.js")).diff(args.slice(1));
    const { values: given, positionals } = parseFlags(args);
    const [first, ...rest] = positionals;
    if (given.help || given.version) {
      console.log(given.help ? (first === "audit" ? auditHelp : help) : version);
      return 0;
    }
    const settings = readSettings(process.cwd());
    if (first === "audit") return (await import("./audit.js")).runAudit(rest, given, settings);
    const meant =
      first && kindOf(absolute(process.cwd(), first)) === "none" && nearest(first, ["audit", "diff"]);
    if (meant) fail("no-input", `${first} does not exist, and is no command. Did you mean "${meant}"?`);

    const flags = withSettings(given, settings);
    const inputs = first === undefined ? (settings.inputs ?? []) : positionals;
    const { out, project, standalone, schemas } = flags;
    const options = {
      inputs,
      out,
      project,
      standalone,
      schemas,
      serializer: checkSerializer(flags.serializer),
    };
    if (readsCluster(flags, inputs)) {
      if (flags.watch)
        fail("bad-usage", "--watch follows files, not a cluster. Leave out --watch or --from.");
      const { generateFromCluster } = await import("./from.js");
      return deliver(outcomeOf(await generateFromCluster(options, flags)), flags);
    }
    return await (flags.watch ? (await import("./watch.js")).watch : generateOnce)(options, flags);
  } catch (error) {
    reportFailure(error, args.includes("--json"));
    return 2;
  }
}
