import { existsSync, mkdirSync, readdirSync, rmSync, statSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { version } from "../../../package.json";
import { serviceReturning } from "../../support/generate";
import { createProject, repository } from "../../support/project";

const users = { "src/services/users.service.ts": serviceReturning("users") };
const out = "src/contracts.gen.ts";

test("writes beside the folder, sums up, and then leaves the file alone", () => {
  const project = createProject({
    ...users,
    "src/services/raw.ts": serviceReturning("raw", 'JSON.parse("")'),
  });
  const summary = "2 services, 2 actions, 0 events; 2 take no params; untyped: 0 params, 1 result.\n";
  expect(project.genTypes("src/services")).toEqual({
    status: 0,
    stdout: `Wrote ${out}: ${summary}`,
    stderr: "",
  });
  const { ino, mtimeMs } = statSync(project.path(out));
  expect(project.genTypes("src/services", "--no-cache").stdout).toBe(`${out} is up to date: ${summary}`);
  expect(statSync(project.path(out))).toMatchObject({ ino, mtimeMs });
  expect(readdirSync(project.path("src"))).toEqual(["contracts.gen.ts", "services"]);
});

test("--check gives 1 for a missing or stale file and 0 for a current one, CRLF or not, and writes nothing", () => {
  const project = createProject(users);
  const check = () => project.genTypes("src/services", "--check");
  expect(check()).toMatchObject({ status: 1, stderr: expect.stringContaining("is missing") });
  expect(existsSync(project.path(out))).toBe(false);
  project.genTypes("src/services");
  const checkedOut = project.read(out).replaceAll("\n", "\r\n");
  project.write({ [out]: checkedOut });
  expect(check().status).toBe(0);
  project.write({ "src/services/users.service.ts": serviceReturning("users", "true") });
  expect(check()).toMatchObject({ status: 1, stderr: expect.stringContaining("is out of date") });
  expect(project.read(out)).toBe(checkedOut);
});

test("a warning has its place, passes, and fails under --strict", () => {
  const project = createProject({
    ...users,
    "src/services/env.service.ts": "\nexport default { name: process.env.NAME, actions: {} };",
  });
  const { status, stderr } = project.genTypes("src/services");
  expect(status).toBe(0);
  expect(stderr).toMatch(
    /^src\/services\/env\.service\.ts:2:16 - warning unreadable-name: .*Write it as a constant.*\n$/,
  );
  const strict = project.genTypes("src/services", "--strict", "--json");
  expect(strict.status).toBe(1);
  expect(JSON.parse(strict.stdout)).toMatchObject({
    file: out,
    state: "current",
    summary: { services: 1, actions: 1 },
    diagnostics: [
      {
        severity: "warning",
        code: "unreadable-name",
        file: "src/services/env.service.ts",
        line: 2,
        column: 16,
      },
    ],
  });
});

test("takes files, globs, Windows separators, and an output among the services", () => {
  const project = createProject({
    ...users,
    "src/services/deep/mail.service.js": 'module.exports = { name: "mail", actions: {} };',
  });
  const inside = "src/services/all.ts";
  expect(project.genTypes("src\\services", "-o", inside).stdout).toContain("2 services");
  const text = project.read(inside);
  for (const inputs of [["src/**/*.service.{ts,js}"], ["src/services/users.service.ts", "src/*/deep"]]) {
    expect(project.genTypes(...inputs, "-o", inside).stdout).toContain("is up to date: 2 services");
  }
  expect(project.read(inside)).toBe(text);
});

test("--help and --version need no project", () => {
  const project = createProject({});
  expect(project.genTypes("--version")).toMatchObject({ status: 0, stdout: `${version}\n` });
  expect(project.genTypes("--help")).toMatchObject({
    status: 0,
    stdout: expect.stringContaining("--standalone"),
  });
});

describe("what cannot run gives a plain message and status 2, and leaves the old output", () => {
  const project = createProject({
    ...users,
    "src/empty/util.ts": "export const one = 1;",
    "mine.ts": "export {};\n",
  });
  project.genTypes("src/services");
  const before = project.read(out);
  test.each([
    ["no argument", {}, [], /no-input: Name the folder/],
    ["an unknown flag", {}, ["src/services", "--chek"], /bad-usage: Unknown option '--chek'/],
    ["a missing folder", {}, ["src/servics"], /no-input: src\/servics does not exist/],
    ["no services", {}, ["src/empty"], /no-services: No service was found in src\/empty/],
    [
      "a missing tsconfig",
      {},
      ["src/services", "-p", "nope.json"],
      /bad-tsconfig: .*nope\.json does not exist/,
    ],
    [
      "a broken tsconfig",
      { "bad.json": '{\n"compilerOptions": {' },
      ["src/services", "-p", "bad.json"],
      /^bad\.json:2:\d+ - error bad-tsconfig/,
    ],
    [
      "a missing base tsconfig",
      { "bad.json": '{ "extends": "./gone.json" }' },
      ["src/services", "-p", "bad.json"],
      /error bad-tsconfig: .*gone\.json/,
    ],
    [
      "a syntax error",
      { "src/broken/a.ts": "\nexport default { name: ;" },
      ["src/services", "src/broken"],
      /^src\/broken\/a\.ts:2:\d+ - error syntax-error/,
    ],
    [
      "somebody else's file",
      {},
      ["src/services", "-o", "mine.ts"],
      /foreign-output: mine\.ts was not written by gen-types/,
    ],
    ["a folder as the output", {}, ["src/services", "-o", "src"], /bad-output: src is a folder/],
    ["an output below a file", {}, ["src/services", "-o", "mine.ts/a.ts"], /bad-output: Cannot write/],
  ])("%s", (_name, files, args, message) => {
    project.write(files);
    const { status, stdout, stderr } = project.genTypes(...args);
    expect({ status, stdout }).toEqual({ status: 2, stdout: "" });
    expect(stderr).toMatch(message);
    expect(stderr).not.toMatch(/\n\s+at /);
    expect([project.read(out), project.read("mine.ts")]).toEqual([before, "export {};\n"]);
  });
});

describe("the output stays whole", () => {
  const command = `${repository}/dist/generator/cli/bin.js`;
  const changed = () => {
    const project = createProject(users);
    project.genTypes("src/services");
    const before = project.read(out);
    project.write({ "src/services/users.service.ts": serviceReturning("users", "true") });
    return { project, before };
  };
  /** Makes the write of the new text stop halfway, and then do `failure`. */
  const sabotage = (failure) => `
    const fs = require("node:fs");
    const write = fs.writeFileSync;
    fs.writeFileSync = (file, text, options) => { write(file, text.slice(0, 100), options); ${failure} };`;

  test("when the process is killed in mid-write", () => {
    const { project, before } = changed();
    project.write({ "sabotage.cjs": sabotage('process.kill(process.pid, "SIGKILL");') });
    expect(project.node(["--require", "./sabotage.cjs", command, "src/services"]).status).toBe(null);
    expect(project.read(out)).toBe(before);
    expect(project.genTypes("src/services").status).toBe(0);
  });

  test("when the disk is full", () => {
    const { project, before } = changed();
    project.write({
      "sabotage.cjs": sabotage('throw Object.assign(new Error("full"), { code: "ENOSPC" });'),
    });
    const { status, stderr } = project.node(["--require", "./sabotage.cjs", command, "src/services"]);
    expect({ status, stderr }).toEqual({
      status: 2,
      stderr: expect.stringContaining("Free some disk space"),
    });
    expect(project.read(out)).toBe(before);
    expect(readdirSync(project.path("src"))).toEqual(["contracts.gen.ts", "services"]);
  });

  test("when two runs overlap", () => {
    const { project } = changed();
    const both = `
      const run = () => new Promise((done) => require("node:child_process").fork(${JSON.stringify(command)}, ["src/services"], { execArgv: [] }).on("exit", done));
      Promise.all([run(), run()]).then((statuses) => console.log(statuses.join()));`;
    expect(project.node(["-e", both]).stdout).toMatch(/0,0\n$/);
    expect(project.genTypes("src/services", "--check", "--no-cache").status).toBe(0);
  });
});

describe("the cache", () => {
  const command = `${repository}/dist/generator/cli/bin.js`;
  const spy =
    'process.on("exit", () => console.log(Object.keys(require.cache).some((file) => file.includes("ts-morph")) ? "miss" : "hit"));';
  const start = (files = {}) => {
    const project = createProject({ ...users, ...files, "spy.cjs": spy });
    mkdirSync(project.path("node_modules"), { recursive: true });
    const run = (...flags) => project.node(["--require", "./spy.cjs", command, "src/services", ...flags]);
    return {
      project,
      run,
      kind: (...flags) =>
        run(...flags)
          .stdout.trim()
          .split("\n")
          .at(-1),
    };
  };

  test("is hit without loading the compiler, and missed after any change that could matter", () => {
    const { project, kind } = start({
      "src/services/users.service.ts": `import { one } from "../one";\nimport { size } from "dep";\n${serviceReturning("users", "[one, size]")}`,
      "src/one/index.ts": "export const one = 1;",
      "node_modules/dep/index.d.ts": "export declare const size: number;",
    });
    expect([kind(), kind(), kind("--no-cache")]).toEqual(["miss", "hit", "miss"]);
    const changes = [
      [{ "node_modules/dep/index.d.ts": "export declare const size: string;" }, "(number | string)[]"],
      [{ "src/one.ts": "export const one = true;" }, "(boolean | string)[]"],
      [{ "src/services/more.ts": serviceReturning("more") }, "more: {"],
      [{ "tsconfig.json": { compilerOptions: { strict: true } } }, "more: {"],
    ];
    for (const [files, wanted] of changes) {
      project.write(files);
      expect([kind(), kind()]).toEqual(["miss", "hit"]);
      expect(project.read(out)).toContain(wanted);
    }
    expect(kind("--serializer", "json")).toBe("miss");
    kind();
    rmSync(project.path(out));
    expect(kind()).toBe("hit");
    expect(project.read(out)).toContain("more: {");
  });

  test("is ignored when it is corrupt or cannot be written", () => {
    const { project, run, kind } = start();
    run();
    const folder = "node_modules/.cache/moleculer-contracts";
    const [name] = readdirSync(project.path(folder));
    project.write({
      [`${folder}/${name}`]: project.read(`${folder}/${name}`).replace("=> number", "=> string"),
    });
    expect(kind()).toBe("miss");
    expect(project.read(out)).toContain("=> number");
    rmSync(project.path(folder), { recursive: true });
    project.write({ [folder]: "a file in the way" });
    expect(run()).toMatchObject({ status: 0, stderr: "" });
  });
});

test("what a killed run left is cleared, and what a living one is writing is not", () => {
  const [dead, living] = [2 ** 30, process.pid].map((pid) => `.contracts.gen.ts.${pid}-0123456789ab.tmp`);
  const project = createProject({ "services/a.ts": serviceReturning("a") });
  project.genTypes("services");
  project.write({ [dead]: "half", [living]: "half" });
  expect(project.genTypes("services").status).toBe(0);
  expect(readdirSync(project.root).filter((name) => name.endsWith(".tmp"))).toEqual([living]);
});
