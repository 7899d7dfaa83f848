import { checkSerializer } from "../load/generate-options";
import { fail } from "../support/diagnostics";
import { version } from "../support/version";
import { deliver, outcomeOf } from "./deliver";
import { reportFailure } from "./failure";
import { help, parseFlags, readsCluster } from "./flags";
import { generateOnce } from "./once";

/** Runs the command, and returns its exit status. Each command loads what it needs: the compiler is slow to load. */
export async function main(args: string[]): Promise<number> {
  try {
    if (args[0] === "diff") return await (await import("./diff.js")).diff(args.slice(1));
    const { values: flags, positionals: inputs } = parseFlags(args);
    if (flags.help || flags.version) {
      console.log(flags.help ? help : version);
      return 0;
    }
    if (inputs[0] === "audit") return (await import("./audit.js")).runAudit(inputs.slice(1), flags);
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
