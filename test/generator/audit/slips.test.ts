import { expect, test } from "vitest";
import { createProject } from "../../support/project";

test("rules under a misspelt params key are a warning, and a project's own key is none", () => {
  const project = createProject({
    "services/a.js": `module.exports = { name: "a", actions: {
      get: { param: { id: "string" }, handler() {} },
      list: { param: "id", handler() {} },
      find: { param: { in: "query" }, params: {}, handler() {} },
    } };`,
  });
  const { diagnostics } = JSON.parse(project.genTypes("audit", "services", "--json").stdout);
  expect(diagnostics.map(({ line, code, severity }) => `${line} ${severity} ${code}`)).toEqual([
    "2 warning misspelt-key",
  ]);
});
