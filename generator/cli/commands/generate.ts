import { checkSerializer } from "../../load/generate-options";
import { readSettings, type Settings } from "../../load/settings";
import { fail } from "../../support/diagnostics";
import { version } from "../../support/version";
import { deliver, outcomeOf } from "../deliver";
import { type Flags, help, parseFlags, readsCluster } from "../flags";
import { generateOnce } from "../once";
import { printed } from "../terminal";

/** Flags win. A standalone file is for another repository, so it never goes where the project's own files do. */
function withSettings(flags: Flags, { out, schemas, openapi, project, serializer, strict }: Settings): Flags {
  return { project, serializer, strict, ...(!flags.standalone && { out, schemas, openapi }), ...flags };
}

/** `gen-types` with no command. */
export async function run(args: string[]): Promise<number> {
  const { values: given, positionals } = parseFlags(args);
  if (given.help || given.version) return printed(given.help ? help : version);
  const settings = readSettings(process.cwd());
  const flags = withSettings(given, settings);
  const inputs = positionals.length > 0 ? positionals : (settings.inputs ?? []);
  const { out, project, standalone, schemas, openapi } = flags;
  const options = {
    inputs,
    out,
    project,
    standalone,
    schemas,
    openapi,
    serializer: checkSerializer(flags.serializer),
  };
  if (readsCluster(flags, inputs)) {
    if (flags.watch) fail("bad-usage", "--watch follows files, not a cluster. Leave out --watch or --from.");
    const { generateFromCluster } = await import("../from.js");
    return deliver(outcomeOf(await generateFromCluster(options, flags)), flags);
  }
  return (flags.watch ? (await import("../watch.js")).watch : generateOnce)(options, flags);
}
