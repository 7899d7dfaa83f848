import { expect, test } from "vitest";
import { copyPackage } from "../support/project";
import { copyOfExample } from "./support";

test("types run from the handlers to an HTTP client", () => {
  const wanted = `import type { components } from "./api.gen";
    import { exactly } from "./exactly";
    exactly<{ id: number; text: string; writtenAt: string }>()({} as components["schemas"]["Note"]);`;
  const project = copyOfExample("gateway", { "src/wanted.ts": wanted }, { packages: ["openapi-fetch"] });
  copyPackage(project, "moleculer-web");
  copyPackage(project, "openapi-typescript", "openapi-typescript", { typescript: "typescript-5.4" });
  const writeClientTypes = () =>
    project.node(["node_modules/openapi-typescript/bin/cli.js", "openapi.json", "-o", "src/api.gen.ts"]);
  expect(project.genTypes("--check")).toMatchObject({ status: 0, stderr: "" });
  expect(writeClientTypes().status).toBe(0);
  expect(project.compile()).toBe("");
  expect(project.run("src/main.ts").stdout).toBe(
    "Wrote note 1\nNotes: Buy tea\nNote 9: There is no such note.\n",
  );

  const notes = "src/services/notes.service.ts";
  project.write({
    [notes]: project.read(notes).replace("text: string", "body: string").replace("text: ctx", "body: ctx"),
  });
  project.genTypes();
  writeClientTypes();
  expect(project.compile()).toMatch(/^src\/client\.ts.*Property 'text' does not exist/m);
});
