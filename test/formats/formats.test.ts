import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { isGenerated } from "../../dist/generator/contracts/header";
import { exact } from "../support/fixtures";
import { createProject } from "../support/project";

// Users have committed files like these. Never regenerate them: add a file for each new format.
const stored = readdirSync(__dirname).filter(
  (name) => name.endsWith(".gen.ts") && !name.includes("signatures"),
);

const wanted = `
import type { Context } from "moleculer-contracts";
import { params, payload, result } from "./exact";
type Tree = { id: string; children: Tree[] };
params<"v1.users.get", { id: string }>(true);
result<"v1.users.get", Tree>(true);
result<"v1.users.sync", Date>(true);
result<"ping", boolean>(true);
result<"plugins.list", string[]>(true);
result<"plugins.other", unknown>(true);
payload<"user.created", { id: string }>(true);
declare const ctx: Context;
ctx.emit("cache.clean.users");
// @ts-expect-error
ctx.call("v1.users.gte", { id: "1" });`;

test.each(stored)("%s still compiles to the same types, and is still read as ours", (name) => {
  const text = readFileSync(join(__dirname, name), "utf8");
  const project = createProject({ "contracts.gen.ts": text, "exact.ts": exact, "wanted.ts": wanted });
  expect(project.compile()).toBe("");
  expect(isGenerated(text)).toBe(true);
  project.write({ "changed.ts": text.replace("{ id: string }", "{ id: number }") });
  expect(project.genTypes("diff", "contracts.gen.ts", "changed.ts")).toMatchObject({
    status: 1,
    stdout: expect.stringContaining("v1.users.get"),
  });
});

test("a stored file with signatures, populated fields and checks still gives them", () => {
  const text = readFileSync(join(__dirname, "format-1-signatures.gen.ts"), "utf8");
  const project = createProject({
    "contracts.gen.ts": text,
    "exact.ts": exact,
    "wanted.ts": `import type { Context } from "moleculer-contracts";
      import { same } from "./exact";
      export async function use(ctx: Context) {
        const [{ author }] = [await ctx.call("posts.get", { id: "7" })];
        same<typeof author, string>(true);
        const posts = await ctx.call("posts.get", { id: ["7"], populate: ["author"] });
        same<(typeof posts)[number]["author"], { name: string } | undefined>(true);
      }`,
  });
  expect(project.compile()).toBe("");
  project.write({ "changed.ts": text.replace('"min 3"', '"min 4"') });
  expect(project.genTypes("diff", "contracts.gen.ts", "changed.ts").stdout).toContain(
    "has a new check (min 4)",
  );
});
