import { type ParseArgsConfig, parseArgs } from "node:util";
import { fail } from "../support/diagnostics";
import { didYouMean, nearest } from "../support/suggest";

const options = {
  out: { type: "string", short: "o" },
  project: { type: "string", short: "p" },
  check: { type: "boolean" },
  watch: { type: "boolean", short: "w" },
  "no-cache": { type: "boolean" },
  strict: { type: "boolean" },
  standalone: { type: "boolean" },
  serializer: { type: "string" },
  schemas: { type: "string" },
  openapi: { type: "string" },
  json: { type: "boolean" },
  verbose: { type: "boolean" },
  from: { type: "string" },
  namespace: { type: "string" },
  config: { type: "string" },
  timeout: { type: "string" },
  help: { type: "boolean", short: "h" },
  version: { type: "boolean", short: "v" },
} as const;

export type Flags = ReturnType<typeof parseFlags>["values"];

export const parseFlags = (args: string[]) => parseCommand(args, options, "gen-types");

export function parseCommand<Options extends ParseArgsConfig["options"]>(
  args: string[],
  known: Options,
  command: string,
): ReturnType<typeof parseArgs<{ args: string[]; options: Options; allowPositionals: true }>> {
  try {
    return parseArgs({ args, options: known, allowPositionals: true });
  } catch (error) {
    const [what = ""] = (error as Error).message.split(/\.\s/);
    const written = /^Unknown option '(.*)'/.exec(what)?.[1];
    const meant =
      written &&
      nearest(
        written,
        Object.keys(known ?? {}).map((name) => `--${name}`),
      );
    return fail("bad-usage", `${what}. ${didYouMean(meant, `See ${command} --help.`)}`);
  }
}

/** The first argument that is no flag, and the others. Each command judges the flags itself. */
export function splitCommand(args: string[]): [first: string | undefined, others: string[]] {
  const { tokens } = parseArgs({ args, options, strict: false, tokens: true });
  const first = tokens.find(({ kind }) => kind === "positional");
  return [first && args[first.index], args.filter((_, index) => index !== first?.index)];
}

/** Whether the command is to read a cluster. Fails where it seems meant to, but is not told to. */
export function readsCluster(flags: Flags, inputs: string[]): boolean {
  // Not quoted in the message, as it may hold a password.
  if (inputs.some((input) => input.includes("://")))
    fail("bad-usage", "A transporter URL goes after --from.");
  if (flags.from !== undefined || flags.config !== undefined) return true;
  if (flags.namespace !== undefined || flags.timeout !== undefined)
    fail("bad-usage", "--namespace and --timeout need --from or --config.");
  return false;
}

export const help = `Usage: gen-types [dir, file or glob]... [options]
              gen-types <command> [options]

Writes the types of the actions and events of Moleculer services, without running them.
What is not given here is taken from the nearest gen-types.json.

Commands, each with its own --help:
  init                   Set a project up: settings, tsconfig, scripts and contracts
  migrate                Switch a project's files to checked calls
  audit                  List the broken calls of a project as it stands
  diff                   List the changes to the contracts that would break a rolling deploy
  graph                  Draw who calls, emits to and depends on whom
  lsp                    Serve definitions, completion, rename and findings to an editor

Options:
  -o, --out <file>       Where to write. Default: contracts.gen.ts beside the first folder
  -p, --project <path>   The tsconfig to use. Default: the nearest one above the services
      --check            Write nothing; fail if the file is missing or out of date
  -w, --watch            Write again after each change, until interrupted
      --no-cache         Neither use nor update the cache
      --strict           Fail on any warning
      --standalone       Write a file for another repository, with no imports from this one
      --serializer json  Type results and payloads as they may arrive from another node
      --schemas <file>   Also write the contracts as JSON Schema
--openapi <file>   Also write what the gateway serves as OpenAPI 3.1
      --json             Print the outcome as JSON
      --verbose          List each untyped contract with its cause
  -h, --help             Show this text
  -v, --version          Show the version

Reading a running cluster, with or without folders:
      --from <url>       Its transporter: nats://host:4222, tcp://host:port/nodeID
      --namespace <name> Its namespace
      --config <file>    Take the transporter, namespace and serializer from broker options
      --timeout <s>      Seconds to wait for it. Default: 10

Exit status: 0 fine, 1 findings, 2 could not run.`;
