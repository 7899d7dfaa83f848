import { cpSync } from "node:fs";
import { beforeAll, describe, expect, test } from "vitest";
import { createProject, moleculerVersions, repository } from "../../support/project";

describe.each(Object.keys(moleculerVersions))("a generated, compiled app on Moleculer %s", (moleculer) => {
  let project;
  let report;

  beforeAll(() => {
    project = createProject({}, { moleculer });
    cpSync(`${__dirname}/app`, project.path("src"), { recursive: true });
    // A copy, so that it loads this project's Moleculer. Its other packages are the repository's.
    cpSync(`${repository}/node_modules/moleculer-web`, project.path("node_modules/moleculer-web"), {
      recursive: true,
    });
    expect(project.genTypes("src/services", "--strict")).toMatchObject({ status: 0 });
    expect(project.compile()).toBe("");
    const { stdout, stderr } = project.node([`${repository}/node_modules/tsx/dist/cli.mjs`, "src/main.ts"], {
      env: { ...process.env, NODE_PATH: `${repository}/node_modules` },
    });
    expect(stderr).not.toContain("Error");
    report = JSON.parse(stdout);
  }, 300_000);

  test("the contracts list what the mappings cannot tell", () => {
    const contracts = project.read("src/contracts.gen.ts");
    expect(contracts).toContain('unpublished: "api.addRoute" | "api.removeRoute" | "v1.users.sync";');
    expect(contracts).toContain('unprefixed: "health";');
  });

  test("the contracts have an after hook's result", () => {
    expect(project.read("src/contracts.gen.ts")).toContain(
      "get: (params: { id: string }) => { id: string };",
    );
  });

  test("each cache key tells entries apart, and `enabled` sees params before their defaults", () => {
    expect(report.cache).toEqual([1, 1, 2, 3, 4, 5]);
  });

  test("one shard key keeps to one node, and many spread", () => expect(report.shard).toEqual([1, 2]));

  test("hooks run for the actions that their keys name", () =>
    expect(report.hooks).toEqual([{ id: "ANN" }, "hook"]));

  test("a middleware reads declared options, meta and locals", () => {
    expect(report.roles).toEqual([{ by: "v1.users.ban", roles: ["admin"] }, "Forbidden"]);
  });

  test("narrowed params are those of the named action or event", () => {
    expect(report.seen).toEqual(["client ann", "event bob editor editor"]);
  });

  test("a fallback stands in for the result, unless it is falsy", () => {
    expect(report.fallback).toEqual([-1, 0, "Down", [-2]]);
  });

  test("the gateway serves what the types admit, and not what they refuse", () => {
    expect(report.aliases).toEqual(["pong", ["ann"], { id: "EVE" }, 404]);
    expect(report.whitelist).toEqual([["ann"], 404, 404]);
  });
});
