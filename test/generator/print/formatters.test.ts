import { join } from "node:path";
import { expect, test } from "vitest";
import { createProject, repository } from "../../support/project";
import { shop } from "../../support/shop";

test.each([[{}], [{ useTabs: true, singleQuote: true, semi: false, printWidth: 60 }]])(
  "Prettier with %j and Biome pass over the generated file",
  (prettier) => {
    const project = createProject({ ...shop, ".prettierrc": prettier });
    project.genTypes("src/services");
    const tool = (path, ...args) =>
      project.node([join(repository, "node_modules", path), ...args, "src/contracts.gen.ts"]);
    expect(tool("prettier/bin/prettier.cjs", "--check")).toMatchObject({ status: 0 });
    expect(tool("@biomejs/biome/bin/biome", "check", "--error-on-warnings")).toMatchObject({ status: 0 });
    expect(project.genTypes("src/services", "--check").status).toBe(0);
  },
);
