import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { analyze } from "../../../dist/generator/generate";
import { resolveOptions } from "../../../dist/generator/load/generate-options";
import { reachedFiles } from "../../../dist/generator/load/own-files";
import { findReferences } from "../../../dist/generator/references";
import { createProject } from "../../support/project";

test("each reference has its kind, its names, its services, and the range of just its name", () => {
  const project = createProject({
    "services/shared.js": `module.exports = { actions: { ping(ctx) { return ctx.call(\`\${this.name}.get\`); } } };`,
    "services/a.service.js": `module.exports = { name: "a", mixins: [require("./shared")],
      events: { "b.made"() {}, other: { name: "b.lost", handler() {} } },
      actions: { get(ctx) {
        /* 🙂 */ ctx.emit('a.got');\r
        this.actions.ping();
        this.broker.localBus.on("b.*", () => {});
        ctx.call(ctx.params.name);
        return ctx.mcall([{ action: ("b.get") }]);
      } } };`,
    "services/b.service.js": `module.exports = { name: "b", mixins: [require("./shared"), require("moleculer-web")],
      settings: { routes: [{ whitelist: ["a.*"], aliases: {
        "POST files": "multipart:a.save", "REST a": { action: "a", only: ["get", "list"] },
      } }] } };`,
  });
  const found = analyze(resolveOptions({ inputs: ["services"], cwd: project.root }), (inference) =>
    findReferences(inference, reachedFiles(inference.types.project)).map(
      ({ kind, range, names, services }) => [
        kind,
        readFileSync(range.file, "utf8").slice(range.start, range.end),
        names,
        services.map(({ name }) => name).join(),
      ],
    ),
  );
  expect(found).toEqual([
    ["listener", "b.made", ["b.made"], "a"],
    ["listener", "b.lost", ["b.lost"], "a"],
    ["whitelist", "a.*", ["a.*"], "b"],
    ["alias", "a.save", ["a.save"], "b"],
    ["rest-alias", "a", ["a.list", "a.get"], "b"],
    ["event", "a.got", ["a.got"], "a"],
    ["sibling", "ping", ["ping"], "a"],
    ["subscription", "b.*", ["b.*"], "a"],
    ["call", "ctx.params.name", undefined, "a"],
    ["call", "b.get", ["b.get"], "a"],
    ["call", "`${this.name}.get`", ["a.get", "b.get"], "a,b"],
  ]);
});
