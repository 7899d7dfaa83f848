// The process that joins a cluster: it gets one request, sends one answer, leaves the cluster and exits.
import { createRequire } from "node:module";
import { join, resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import type * as Moleculer from "moleculer";
import type { JoinMessage, JoinRequest, Notice } from "../messages";
import { redactText, redactUrl, secretsOf } from "../redact";
import { createObserver, type Observer, Refusal } from "./broker";
import { loadConfig } from "./config";
import { collectAnnouncements, countNodes, waitForQuiet } from "./listen";

const secrets: string[] = [];
let observer: Observer | undefined;
let hasAnswered = false;

/** Only the foreign part of a message is masked: a short password would otherwise show by the gaps it left. */
function describe(...parts: unknown[]): string {
  const texts = parts.map((part) => {
    if (part instanceof Error) return part.message.split("\n")[0] || String(Reflect.get(part, "code") ?? "");
    return typeof part === "string" ? part : "";
  });
  return redactText(texts.filter(Boolean).join(" "), secrets).replace(/[.\s]+$/, "");
}

function answer(message: JoinMessage): void {
  if (hasAnswered) return;
  hasAnswered = true;
  process.send?.(message, leave);
}

async function leave(): Promise<void> {
  await Promise.race([observer?.stop(), sleep(1500)]).finally(() => process.exit(0));
}

const fail = (code: string, message: string) => answer({ kind: "failed", code, message });

async function observe({ cwd, url, namespace, config, timeout }: JoinRequest): Promise<void> {
  secrets.push(...secretsOf(url));
  let moleculer: typeof Moleculer;
  let options: Record<string, unknown> = {};
  try {
    moleculer = createRequire(join(cwd, "package.json"))("moleculer");
  } catch (error) {
    return fail(
      "moleculer-missing",
      `Moleculer could not be loaded from this folder (${describe(error)}). Run gen-types in a project that has it installed.`,
    );
  }
  try {
    if (config) options = await loadConfig(resolve(cwd, config));
  } catch (error) {
    return fail(
      "cluster-config",
      `Could not load ${config}: ${describe(error)}. Give --config a file that exports broker options.`,
    );
  }
  options = { ...options, ...(url && { transporter: url }), ...(namespace !== undefined && { namespace }) };
  if (!options.transporter)
    return fail("cluster-config", `${config} sets no transporter. Add one, or name one with --from.`);
  secrets.push(...secretsOf([options.transporter, options.registry]));
  const address =
    typeof options.transporter === "string" ? redactUrl(options.transporter) : `the transporter of ${config}`;
  process.send?.({ kind: "joining", address } satisfies JoinMessage);
  await read(moleculer, options, address, timeout);
}

async function read(
  moleculer: typeof Moleculer,
  options: Record<string, unknown>,
  address: string,
  timeout: number,
): Promise<void> {
  const deadline = Date.now() + timeout * 1000;
  const unreachable = (why: string) =>
    fail(
      "cluster-unreachable",
      `Could not join ${address}: ${why}. Check the address and the credentials, and that the cluster is running.`,
    );
  const refused = (error: unknown) => {
    if (!(error instanceof Refusal)) return unreachable(describe(error));
    const cause = describe(error.cause);
    const why = cause.startsWith("Invalid transporter type")
      ? `Moleculer has no transporter for ${address}. Give a URL such as nats://host:4222 or tcp://host:port/nodeID.`
      : `Could not join ${address}: ${describe(error)}${cause && ` (${cause})`}.`;
    fail("cluster-config", why);
  };
  process.on("uncaughtException", refused);
  let complaint = "";
  const onComplaint = (parts: unknown[]) => {
    complaint = describe(...parts);
    // A broker only logs these, and its `start` goes on waiting.
    if (parts[0] === "Connection is failed.") unreachable(describe(...parts.slice(1)));
    if (String(parts[0]).startsWith("Invalid endpoint URL")) {
      fail("cluster-config", `${complaint}. Write each node as tcp://host:port/nodeID.`);
    }
  };
  let hasStarted: boolean;
  try {
    observer = createObserver(moleculer, options, onComplaint);
    hasStarted = await Promise.race([observer.start().then(() => true), sleep(timeout * 1000, false)]);
  } catch (error) {
    return refused(error);
  }
  const lastWords = () => (complaint ? ` (Moleculer said: ${complaint})` : "");
  if (!hasStarted) return unreachable(`no connection in ${timeout} s${lastWords()}`);

  const isQuiet = await waitForQuiet(observer, deadline);
  const warnings: Notice[] = [];
  const announcements = collectAnnouncements(observer, warnings);
  const { answered, silent } = countNodes(observer);
  if (announcements.length + warnings.length === 0) {
    if (answered === 0 && silent.length > 0)
      return unreachable(`no node answered in ${timeout} s${lastWords()}`);
    const where = observer.namespace ? `the namespace "${observer.namespace}"` : "the default namespace";
    return fail(
      "cluster-empty",
      answered > 0
        ? `The nodes at ${address} offer no service in ${where}. Wait until their services have started.`
        : `No node answered at ${address} in ${where} within ${timeout} s${lastWords()}. Check --namespace, give the cluster's serializer and middlewares with --config, and check that its nodes speak protocol ${observer.PROTOCOL_VERSION}, as this project's Moleculer does.`,
    );
  }
  const incomplete = (message: string) => warnings.push({ code: "cluster-incomplete", message });
  for (const name of silent)
    incomplete(
      `Node "${name}" did not answer, so its services are missing. Start it, or take it off the list of URLs.`,
    );
  if (!isQuiet)
    incomplete(`Nodes were still answering after ${timeout} s, so some may be missing. Raise --timeout.`);
  answer({ kind: "read", announcements, warnings });
}

process.once("message", (request: JoinRequest) => {
  observe(request).catch((error) =>
    fail("cluster-unreachable", `Could not read the cluster: ${describe(error)}.`),
  );
});
// The command was interrupted.
process.once("disconnect", leave);
process.channel?.ref();
