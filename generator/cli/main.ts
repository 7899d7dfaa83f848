import { type Diagnostic, GenerateError } from "../diagnostics";
import { checkSerializer } from "../plan";
import { version } from "../version";
import { deliver, outcomeOf } from "./deliver";
import { help, parseFlags, readsCluster } from "./flags";
import { diagnosticJson, printDiagnostics, printJson } from "./terminal";

/** Runs the command, and returns its exit status. Each command loads what it needs: the compiler is slow to load. */
export async function main(args: string[]): Promise<number> {
  try {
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
      const { generateFromCluster } = await import("./from.js");
      return deliver(outcomeOf(await generateFromCluster(options, flags)), flags);
    }
    const { generate } = await import("../generate.js");
    return deliver(outcomeOf(generate(options)), flags);
  } catch (error) {
    reportFailure(error, args.includes("--json"));
    return 2;
  }
}

export function reportFailure(error: unknown, isJson: boolean): void {
  const crash = (): Diagnostic => ({
    severity: "error",
    code: "internal-error",
    message: `gen-types failed, and wrote nothing: ${error}. Please report this; DEBUG=gen-types shows the stack.`,
  });
  const diagnostics = error instanceof GenerateError ? error.diagnostics : [crash()];
  if (isJson) printJson({ diagnostics: diagnostics.map(diagnosticJson) });
  else printDiagnostics(diagnostics);
  if (process.env.DEBUG?.includes("gen-types")) console.error(error);
}
