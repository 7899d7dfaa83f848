import { spawnSync } from "node:child_process";
import { cpSync, mkdtempSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { repository } from "../support/project";
import { env, pack, run, scratch, tool } from "./support";

let tarball;
beforeAll(() => {
  tarball = pack();
});

test("the README's start works to the letter, and shows the error that it promises", () => {
  const readme = readFileSync(join(repository, "README.md"), "utf8");
  const commands = /from an empty folder[^`]*```sh\n([^`]*)```/i.exec(readme)[1].trim().split("\n");
  const cwd = mkdtempSync(join(scratch, "start-"));
  const outcomes = commands.map((line) => {
    const command = line.replace(/(?<=^npm install.*)moleculer-contracts/, tarball);
    const quiet = { npm_config_prefer_offline: "true", npm_config_audit: "false" };
    return spawnSync(command, { cwd, env: { ...env, ...quiet }, shell: true, encoding: "utf8" });
  });
  const [init, check, start] = outcomes.slice(-3);
  expect(outcomes.filter(({ status }) => status !== 0)).toEqual([check]);
  expect(init.stderr).toBe("");
  expect(check.stdout.match(/error TS/g)).toHaveLength(1);
  expect(check.stdout).toContain(/```text\n(.*)\n/.exec(readme)[1]);
  expect(start.stdout).toContain("Hello, Ada");
  const [, path, code] = /```ts\n\/\/ (\S+)\n([\s\S]*?)^```/m.exec(readme);
  expect(readFileSync(join(cwd, path), "utf8")).toBe(code);
}, 600_000);

test("under pnpm, both copies of the package see the workspace example's contracts", () => {
  const root = join(mkdtempSync(join(scratch, "pnpm-")), "workspace");
  cpSync(join(repository, "examples/workspace"), root, { recursive: true });
  const add = (file, text) => writeFileSync(join(root, file), text, { flag: "a" });
  add("pnpm-workspace.yaml", `overrides:\n  moleculer-contracts: file:${tarball}\n`);
  const pnpm = (...args) => run(root, tool("pnpm"), ...args);
  pnpm("install", "--no-frozen-lockfile", "--ignore-scripts", "--store-dir", join(scratch, "store"));
  const copies = readdirSync(join(root, "node_modules/.pnpm")).filter((name) =>
    name.startsWith("moleculer-contracts@"),
  );
  expect(copies.length).toBeGreaterThan(1);

  expect(pnpm("contracts", "--check")).toContain("2 services, 2 actions");
  for (const name of ["orders", "users"])
    add(
      `packages/${name}/src/typo.ts`,
      `import type { Context } from "moleculer-contracts";
      // @ts-expect-error
      export const typo = (ctx: Context) => ctx.call("users.gte", { id: "1" });`,
    );
  pnpm("build");
  expect(pnpm("start")).toContain("For Ada, customer");

  add(
    "packages/users/src/meta.ts",
    'export {};\ndeclare module "moleculer-contracts" { interface Meta { a?: 1 } }',
  );
  expect(() => pnpm("contracts")).toThrow(/meta.ts:2:1 - warning two-copies/);
}, 600_000);
