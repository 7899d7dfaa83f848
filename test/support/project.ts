import { spawnSync } from "node:child_process";
import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { dirname, join, resolve } from "node:path";

export const repository = resolve(__dirname, "../..");
const installed = (name) => join(repository, "node_modules", name);

export const moleculerVersions = { "0.14": "moleculer", "0.15": "moleculer-0.15" };
export const zodVersions = { 3: "zod-3", 4: "zod" };
export const compilers = { "5.4": "typescript-5.4", 6: "typescript-6", 7: "typescript" };
const allCompilers = { ...compilers, "3.9": "typescript-3.9", "4.9": "typescript-4.9" };

export const strictOptions = {
  target: "es2022",
  lib: ["es2022"],
  module: "node16",
  strict: true,
  esModuleInterop: true,
  skipLibCheck: true,
  noEmit: true,
  types: ["node"],
};

/**
 * A node_modules folder that holds the built package beside the given peers. Packages that import a
 * peer are copied, because a link would resolve to this repository's version of that peer.
 */
function environment(moleculer, zod) {
  const home = join(process.env.TEST_SCRATCH, `${process.pid}-moleculer-${moleculer}-zod-${zod}`);
  if (existsSync(home)) return home;
  const modules = join(home, "node_modules");
  mkdirSync(join(modules, "@types"), { recursive: true });
  const links = { moleculer: moleculerVersions[moleculer], zod: zodVersions[zod] };
  for (const name of [
    "@types/node",
    "@types/qs",
    "ts-morph",
    "diff",
    "vscode-languageserver",
    "vscode-languageserver-textdocument",
    "tinyglobby",
    "resolve.exports",
    "jsonc-parser",
    "valibot",
    "fastest-validator",
  ])
    links[name] = name;
  for (const [name, source] of Object.entries(links))
    symlinkSync(installed(source), join(modules, name), "dir");
  cpSync(installed(`moleculer-zod-validator-${zod}`), join(modules, "moleculer-zod-validator"), {
    recursive: true,
  });
  for (const entry of ["dist", "package.json"]) {
    cpSync(join(repository, entry), join(modules, "moleculer-contracts", entry), { recursive: true });
  }
  return home;
}

/**
 * Writes a user's project to a temporary folder. `files` maps paths to text (or to JSON values; `null`
 * leaves a default file out), and `packages` names further development dependencies to link.
 */
export function createProject(files, { moleculer = "0.14", zod = 4, packages = [], folder = "app" } = {}) {
  const root = join(mkdtempSync(join(environment(moleculer, zod), "project-")), folder);
  const path = (file) => join(root, file);
  const write = (entries) => {
    for (const [file, content] of Object.entries(entries)) {
      if (content === null) continue;
      mkdirSync(dirname(path(file)), { recursive: true });
      const isRaw = typeof content === "string" || Buffer.isBuffer(content);
      writeFileSync(path(file), isRaw ? content : JSON.stringify(content));
    }
  };
  write({ "package.json": { name: "app" }, "tsconfig.json": { compilerOptions: strictOptions }, ...files });
  for (const name of packages) {
    mkdirSync(dirname(path(`node_modules/${name}`)), { recursive: true });
    symlinkSync(installed(name), path(`node_modules/${name}`), "dir");
  }
  const node = (args, options = {}) => {
    const { status, stdout, stderr } = spawnSync(process.execPath, args, {
      cwd: root,
      encoding: "utf8",
      timeout: 170_000,
      ...options,
    });
    return { status, stdout, stderr };
  };
  return {
    root,
    path,
    write,
    node,
    read: (file) => readFileSync(path(file), "utf8"),
    /** Runs the built command line. */
    genTypes: (...args) => node([join(repository, "dist/generator/cli/bin.js"), ...args]),
    /** Runs a TypeScript file, without checking it. */
    run: (file, ...args) => node([installed("tsx/dist/cli.mjs"), file, ...args]),
    /** Returns the compiler's complaints: the empty string when the project compiles. */
    compile(version = 7, ...args) {
      const { status, stdout, stderr } = node([
        installed(`${allCompilers[version]}/bin/tsc`),
        "--pretty",
        "false",
        ...args,
      ]);
      return status === 0 ? "" : stdout + stderr || `The compiler ended with status ${status}`;
    },
  };
}

/** Installs a copy of a development dependency, which then finds the project's peers and not this repository's. */
export function copyPackage(project, source, name = source, peers = {}) {
  const home = project.path(`node_modules/${name}`);
  cpSync(installed(source), home, {
    recursive: true,
    filter: (path) => !path.includes(`${source}/node_modules`),
  });
  const { dependencies = {} } = JSON.parse(readFileSync(join(home, "package.json"), "utf8"));
  const links = { ...Object.fromEntries(Object.keys(dependencies).map((each) => [each, each])), ...peers };
  for (const [each, target] of Object.entries(links)) {
    const link = join(home, "node_modules", each);
    mkdirSync(dirname(link), { recursive: true });
    const nested = installed(`${source}/node_modules/${target}`);
    symlinkSync(existsSync(nested) ? nested : installed(target), link, "dir");
  }
}
