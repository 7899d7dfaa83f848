import { execFileSync } from "node:child_process";
import { existsSync, rmSync } from "node:fs";
import { beforeAll, expect, test } from "vitest";
import { generate } from "../../../generator";
import { createProject } from "../../support/project";
import { lightOptions } from "../../support/shop";

let project;
beforeAll(() => {
  project = createProject({
    "tsconfig.json": { compilerOptions: { ...lightOptions, paths: { "@/*": ["./src/*"] } } },
    "src/role.ts": `export enum Role { Admin = "admin", User = "user" }`,
    "src/user.ts": `import { Role } from "@/role"; export class User { private hash = ""; role = Role.User as Role; }`,
    "src/services/users.service.ts": `import { User } from "../user"; export default { name: "users", actions: { get: () => new User() } };`,
  });
  project.write({ "src/contracts.gen.ts": generate({ inputs: ["src/services"], cwd: project.root }).text });
  const author = ["-c", "user.name=Test", "-c", "user.email=test@example.com", "-c", "commit.gpgsign=false"];
  for (const args of [["init"], ["add", "."], [...author, "commit", "-m", "First"]])
    execFileSync("git", args, { cwd: project.root, stdio: "pipe" });
  // The contracts file stays the same to the byte: only what it imports changes.
  rmSync(project.path("src/role.ts"));
  project.write({
    "src/user.ts": `enum Role { Admin = "admin", User = "user", Guest = "guest" } export class User { private hash = ""; role = Role.User as Role; name = ""; }`,
  });
});

test("a ref is read with the files that it imported then", () => {
  expect(project.genTypes("diff", "HEAD:src/contracts.gen.ts", "src/contracts.gen.ts")).toEqual({
    status: 1,
    stderr: "",
    stdout: `Breaking changes:
  action users.get: result.role was "admin" | "user", is now "admin" | "guest" | "user": old callers cannot accept it

Safe changes:
  action users.get: result.name was added as string

1 breaking change, 1 safe change; 1 contract partly untyped, where changes cannot be seen.
`,
  });
});

test("--json, with the ref as the new side", () => {
  const { status, stdout } = project.genTypes(
    "diff",
    "--json",
    "src/contracts.gen.ts",
    "HEAD:./src/contracts.gen.ts",
  );
  expect(status).toBe(1);
  expect(JSON.parse(stdout)).toMatchObject({
    breaking: [{ kind: "action", name: "users.get", change: "removed", path: "result.name", old: "string" }],
    safe: [{ change: "changed", path: "result.role", new: '"admin" | "user"' }],
    diagnostics: [],
  });
});

test("no change is status 0", () => {
  const { status, stdout } = project.genTypes(
    "diff",
    "HEAD:src/contracts.gen.ts",
    "HEAD:src/contracts.gen.ts",
  );
  expect([status, stdout.split(";")[0]]).toEqual([0, "0 breaking changes, 0 safe changes"]);
});

test.each([
  [["nowhere:src/contracts.gen.ts"], 'bad-revision: git knows no "nowhere"'],
  [["HEAD:src/other.ts"], "no-input: src/other.ts does not exist at HEAD"],
  [["--", "--output=made:src/contracts.gen.ts"], 'bad-revision: "--output=made" is not a git ref'],
  [["$(touch made):src/contracts.gen.ts"], "bad-revision: git knows no"],
  [["missing.ts"], "no-input: missing.ts is not a file"],
  [[], "bad-usage: diff takes two contract files"],
])("%j cannot run", (args, message) => {
  const { status, stderr } = project.genTypes("diff", ...args, "src/contracts.gen.ts");
  expect(stderr).toContain(message);
  expect(status).toBe(2);
  expect(existsSync(project.path("made"))).toBe(false);
});
