import { mkdirSync, mkdtempSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { compilers, repository, strictOptions } from "../support/project";
import { checkout, pack, run, scratch, tool } from "./support";

const { devDependencies } = JSON.parse(readFileSync(join(repository, "package.json"), "utf8"));
let tarball;
beforeAll(() => {
  tarball = pack();
});

test("publint and arethetypeswrong find nothing", () => {
  expect(run(scratch, tool("publint"), "run", tarball, "--strict", "--level", "warning")).not.toMatch(
    /Errors|Warnings/,
  );
  expect(run(scratch, tool("attw"), tarball, "--no-color", "--no-definitely-typed")).toContain(
    "No problems found",
  );
});

const service = `
import { defineService } from "moleculer-contracts";
import { ZodParams } from "moleculer-contracts/zod";
import { z } from "zod";
export default defineService({
  name: "users",
  actions: { get: { params: new ZodParams({ id: z.coerce.number().default(7) }), handler: (ctx) => ({ id: ctx.params.id }) } },
});`;
const main = `
import { ServiceBroker } from "moleculer-contracts";
import { ZodValidator } from "moleculer-contracts/zod";
import users from "./services/users.service.js";
export const broker = new ServiceBroker({ logger: false, validator: new ZodValidator() });
broker.createService(users);
export const never = () => {
  // @ts-expect-error
  broker.call("users.gte");
};
broker.start().then(async () => {
  const id: number = (await broker.call("users.get")).id;
  console.log(id);
  await broker.stop();
});`;

describe.each([
  ["a tarball", () => tarball],
  ["a git URL", () => `git+file://${checkout}`],
])("installed from %s", (_name, source) => {
  const home = mkdtempSync(join(scratch, "app-"));
  beforeAll(() => {
    writeFileSync(join(home, "package.json"), '{ "name": "app", "private": true }');
    const peers = ["moleculer", "zod", "@types/node"].map((name) => `${name}@${devDependencies[name]}`);
    run(home, "npm", "install", "--prefer-offline", "--no-audit", "--no-fund", source(), ...peers);
  }, 900_000);

  test.each([
    ["CommonJS", "commonjs", { module: "commonjs", moduleResolution: "node" }, "5.4"],
    ["ESM", "module", { module: "nodenext" }, 7],
  ])("a %s user generates, compiles with declarations, and runs", (_kind, type, options, compiler) => {
    const root = join(home, type);
    const compilerOptions = {
      ...strictOptions,
      ...options,
      noEmit: false,
      declaration: true,
      rootDir: "src",
      outDir: "out",
    };
    const files = {
      "package.json": JSON.stringify({ type }),
      "tsconfig.json": JSON.stringify({ compilerOptions }),
      "src/services/users.service.ts": service,
      "src/main.ts": main,
    };
    for (const [file, text] of Object.entries(files)) {
      mkdirSync(dirname(join(root, file)), { recursive: true });
      writeFileSync(join(root, file), text);
    }
    expect(run(root, join(home, "node_modules/.bin/gen-types"), "src/services", "--strict")).toContain(
      "1 service, 1 action",
    );
    run(root, process.execPath, join(repository, "node_modules", compilers[compiler], "bin/tsc"));
    expect(run(root, process.execPath, "out/main.js")).toBe("7\n");
    expect(readFileSync(join(root, "out/services/users.service.d.ts"), "utf8")).not.toMatch(
      /moleculer-contracts\/dist|node_modules/,
    );
  });

  test("an ESM bundle that leaves Moleculer outside runs", () => {
    mkdirSync(join(home, "bundled/services"), { recursive: true });
    writeFileSync(join(home, "bundled/services/users.service.ts"), service);
    writeFileSync(join(home, "bundled/main.ts"), main);
    const flags = [
      "--bundle",
      "--platform=node",
      "--format=esm",
      "--external:moleculer",
      "--outfile=out.mjs",
    ];
    run(home, tool("esbuild"), "bundled/main.ts", ...flags);
    expect(run(home, process.execPath, "out.mjs")).toBe("7\n");
  });

  test.each([
    ["", "index"],
    ["/zod", "zod"],
  ])("the entry for bundlers of moleculer-contracts%s has every export", (path, file) => {
    const keys = (module) =>
      run(
        home,
        process.execPath,
        "-e",
        `Promise.resolve(${module}).then((all) => console.log(Object.keys(all).sort()))`,
      );
    expect(keys(`import("./node_modules/moleculer-contracts/dist/src/bundled/${file}.mjs")`)).toBe(
      keys(`require("moleculer-contracts${path}")`),
    );
  });

  test("the main entry loads neither Zod nor ts-morph, and the generator loads as ESM too", () => {
    const loaded =
      'require("moleculer-contracts"); console.log(Object.keys(require.cache).filter((file) => /node_modules.(zod|@?ts-morph)/.test(file)).length)';
    expect(run(home, process.execPath, "-e", loaded)).toBe("0\n");
    const imported = 'import { generate } from "moleculer-contracts/generator"; console.log(typeof generate)';
    expect(run(home, process.execPath, "--input-type=module", "-e", imported)).toBe("function\n");
  });
});
