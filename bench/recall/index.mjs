// How many planted bugs audit reports in a project. Build the package first. The project's files are not changed.
//   node bench/recall/index.mjs <project> <services folder>... [--each 10] [--seed 1] [--missed]
import { createHash } from "node:crypto";
import { relative, resolve } from "node:path";
import { parseArgs } from "node:util";
import { audit } from "../../dist/generator/audit/index.js";
import { analyze } from "../../dist/generator/generate.js";
import { brokerFiles } from "../../dist/generator/load/broker-files.js";
import { Disk } from "../../dist/generator/load/disk.js";
import { resolveOptions } from "../../dist/generator/load/generate-options.js";
import { progress, table } from "../support/table.mjs";
import { bugsIn } from "./bugs.mjs";
import { parse } from "./sites.mjs";

const {
  values: flags,
  positionals: [project, ...inputs],
} = parseArgs({
  options: {
    each: { type: "string", default: "10" },
    seed: { type: "string", default: "1" },
    missed: { type: "boolean" },
  },
  allowPositionals: true,
});
if (inputs.length === 0 || !(Number(flags.each) > 0)) {
  console.error(
    "Usage: node bench/recall/index.mjs <project> <services folder>... [--each 10] [--seed 1] [--missed]",
  );
  process.exit(2);
}

const resolved = resolveOptions({ inputs, cwd: resolve(project) });
const parsed = new Map();
const findingsWith = (overlay) =>
  analyze(resolved, audit, { parsed, disk: new Disk(resolved.outFile, overlay), otherRoots: brokerFiles })
    .findings;

const lineOf = (node) => node.getSourceFile().getLineAndCharacterOfPosition(node.getStart()).line + 1;
const placeOf = (node) => `${relative(project, node.getSourceFile().fileName)}:${lineOf(node)}`;
const rankOf = ({ node }) =>
  createHash("sha1")
    .update(`${flags.seed} ${placeOf(node)}`)
    .digest("hex");
const keyOf = ({ place, code, severity }) => `${place?.file}:${place?.line} ${code} ${severity}`;

const before = findingsWith(new Map());
const known = new Set(before.map(keyOf));
// A name that is already reported leads nowhere, and misspelling it breaks nothing.
const isSound = ({ node, text }) =>
  text !== node.getText() &&
  !before.some(
    ({ place, code }) =>
      /^un(?:known-(?:action|service)|heard)/.test(code) &&
      place.file === node.getSourceFile().fileName &&
      place.line === lineOf(node),
  );

const rows = Object.entries(bugsIn(resolved.files.map(parse))).map(([kind, all]) => {
  progress(kind);
  const bugs = all.filter(isSound).sort((left, right) => rankOf(left).localeCompare(rankOf(right)));
  const outcomes = bugs.slice(0, Number(flags.each)).map(({ node, text }) => {
    const file = node.getSourceFile();
    // Lines stay where they are, so that the old findings can be told.
    const lines = "\n".repeat(node.getText().split("\n").length - 1);
    const changed = file.text.slice(0, node.getStart()) + text + lines + file.text.slice(node.end);
    const added = findingsWith(new Map([[file.fileName, changed.replace(/^\ufeff/, "")]])).filter(
      (each) => !known.has(keyOf(each)),
    );
    if (flags.missed && added.length === 0) console.error(`Missed: ${kind} at ${placeOf(node)}, ${text}`);
    return added;
  });
  const reported = outcomes.filter((added) => added.length > 0);
  const asErrors = reported.filter((added) => added.some(({ severity }) => severity === "error"));
  return [kind, bugs.length, outcomes.length, reported.length, asErrors.length].map(String);
});
console.log(table(["Bug", "Places", "Planted", "Reported", "As an error"], rows));
console.log(`\nWith no bug planted: ${before.filter(({ severity }) => severity === "error").length} errors.`);
