// What checked deep queries cost where every service is related to every other through cycles. The peer is
// the same project without `deepQuery`, whose calls use undotted keys.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { compilerOptions, repository, writeProject } from "../support/project.mjs";
import { count, milliseconds, ratio, table } from "../support/table.mjs";
import { checkSeconds, interleave, runNode } from "../support/timing.mjs";

const [services, fields, relations, callsEach, rounds] = [30, 12, 4, 10, 3];
const range = (length) => Array.from({ length }, (_, index) => index);

function project(isDeep) {
  const service = (index) => {
    const deep = (link) => (isDeep ? `, deepQuery: "s${(index + link) % services}"` : "");
    const columns = [
      ...range(fields).map((field) => `f${field}: "string"`),
      ...range(relations).map((link) => `r${link}: { type: "number"${deep(link)} }`),
    ];
    return `import { DatabaseMixin } from "@aplinkosministerija/moleculer-accounts";
      export default { name: "s${index}", mixins: [DatabaseMixin({}, {})],
        settings: { fields: { id: { type: "number", primaryKey: true }, ${columns} } } };`;
  };
  const calls = range(services).flatMap((index) =>
    range(callsEach).map(
      (call) =>
        `ctx.call("s${index}.find", { query: { "${isDeep ? "r1.r2." : ""}f${call}": { $in: ["a"] } } });`,
    ),
  );
  const root = writeProject({
    ...Object.fromEntries(range(services).map((index) => [`services/s${index}.ts`, service(index)])),
    "calls.ts": `import type { Context } from "moleculer-contracts"; declare const ctx: Context;\n${calls.join("\n")}`,
    "check.json": { compilerOptions, files: ["calls.ts", "contracts.gen.ts"] },
  });
  const command = [join(repository, "dist/generator/cli/bin.js"), "services"];
  return {
    generate: () => runNode(command, { cwd: root }).cpu,
    check: () => checkSeconds(7, join(root, "check.json")),
    lines: () => readFileSync(join(root, "contracts.gen.ts"), "utf8").split("\n").length,
  };
}

const [flat, deep] = [project(false), project(true)];
const row = (label, key, print, times) => {
  const measured = interleave({ flat: flat[key], deep: deep[key] }, times);
  return [label, print(measured.flat), print(measured.deep), ratio(measured.deep, measured.flat)];
};
const rows = [
  row("Generating", "generate", milliseconds, 1),
  row("Checking, TypeScript 7", "check", milliseconds, rounds),
  row("Lines of contracts", "lines", count, 1),
];
console.log(table(["", "No relations", "Cyclic relations", "Ratio"], rows));
