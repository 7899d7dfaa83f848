// How fast the language server answers, beside TypeScript 6's own completion. Build the package first.
//   node bench/editor/index.mjs [--size 1000] [--edits 500]
import { spawn } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { parseArgs } from "node:util";
import { createProtocolConnection } from "vscode-languageserver-protocol/node.js";
import { TextDocument } from "vscode-languageserver-textdocument";
import { writeServices } from "../generator/spellings.mjs";
import { resident, watchEdits } from "../generator/watch.mjs";
import { repository } from "../support/project.mjs";
import { count, ratio, table } from "../support/table.mjs";
import { median, runNode } from "../support/timing.mjs";
import { completionSeconds } from "../types/completion.mjs";
import { peers } from "../types/peers.mjs";

const { values: flags } = parseArgs({
  options: { size: { type: "string", default: "1000" }, edits: { type: "string", default: "500" } },
});
const [size, edits] = [Number(flags.size), Number(flags.edits)];
const command = join(repository, "dist/generator/cli/bin.js");
const root = writeServices("ZodParams", size);
runNode([command, "services"], { cwd: root });

const child = spawn(process.execPath, [command, "lsp", "--stdio"], { cwd: root });
const connection = createProtocolConnection(child.stdout, child.stdin);
connection.listen();
await connection.sendRequest("initialize", {
  processId: null,
  rootUri: pathToFileURL(root).href,
  capabilities: {},
});
await connection.sendNotification("initialized", {});

const file = join(root, "services/service5.ts");
const uri = pathToFileURL(file).href;
const original = readFileSync(file, "utf8");
const action = /(\w+): \{\n\s+\/\*\*.*\n\s+(\w+):/
  .exec(readFileSync(join(root, "contracts.gen.ts"), "utf8"))
  .slice(1)
  .join(".");

/** Changes a param, and misspells a call in a new way, so that each edit has a finding of its own. */
const textOf = (edit) =>
  `${original.replace("limit:", `added${edit}: z.string().optional(), limit:`)}
  export const probe = (broker: import("moleculer").ServiceBroker) => [broker.call("${action}", {}),
  broker.call("${action}x${edit}")];`;

const findingOf = (edit) =>
  new Promise((resolve) =>
    connection.onNotification("textDocument/publishDiagnostics", ({ diagnostics }) => {
      if (diagnostics.some(({ message }) => message.includes(`x${edit}"`))) resolve();
    }),
  );

const first = findingOf(0);
await connection.sendNotification("textDocument/didOpen", {
  textDocument: { uri, languageId: "typescript", version: 0, text: textOf(0) },
});
await first;

const seconds = { completion: [], hover: [], definition: [], findings: [] };
const megabytes = [];
for (let edit = 1; edit <= edits; edit++) {
  const text = textOf(edit);
  const position = TextDocument.create(uri, "", 0, text).positionAt(text.lastIndexOf(`"${action}"`) + 3);
  const method = ["completion", "hover", "definition"][edit % 3];
  const found = findingOf(edit);
  const start = performance.now();
  await connection.sendNotification("textDocument/didChange", {
    textDocument: { uri, version: edit },
    contentChanges: [{ text }],
  });
  const answer = await connection.sendRequest(`textDocument/${method}`, { textDocument: { uri }, position });
  seconds[method].push((performance.now() - start) / 1000);
  if (!answer || (answer.items ?? answer).length === 0) throw new Error(`There was no ${method}.`);
  await found;
  seconds.findings.push((performance.now() - start) / 1000);
  megabytes.push(resident(child.pid));
}
connection.dispose();
child.kill();

const [ours] = Object.entries(peers);
const own = completionSeconds(Object.fromEntries([ours]), { size, rounds: 7 })[`${ours[0]} name`];
const watched = await watchEdits(command, root, 20);
const row = (label, values, peer, peerLabel) => [
  label,
  `${(median(values) * 1000).toFixed(1)} ms`,
  peerLabel,
  ratio(median(values), peer),
];
const compiler = "TypeScript 6's completion";
console.log(`### The language server, ${count(size)} actions\n`);
console.log(
  table(
    ["After an edit", "Time", "Peer", "Ratio"],
    [
      row("Completion", seconds.completion, own, compiler),
      row("Hover", seconds.hover, own, compiler),
      row("Definition", seconds.definition, own, compiler),
      row("Fresh findings", seconds.findings, watched.seconds, "An edit under `--watch`"),
    ],
  ),
);
const quarter = (index) =>
  Math.round(median(megabytes.slice((index * edits) / 4, ((index + 1) * edits) / 4)));
console.log(`\nResident memory over ${edits} edits, by quarter: ${[0, 1, 2, 3].map(quarter).join(", ")} MB`);
