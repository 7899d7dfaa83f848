import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { describe, expect, test } from "vitest";
import { generate } from "../../dist/generator";
import { createProject, repository, strictOptions } from "../support/project";

const read = (path) => readFileSync(join(repository, path), "utf8");
const help = [
  "cli/flags.ts",
  ...readdirSync(join(repository, "generator/cli/commands")).map((name) => `cli/commands/${name}`),
]
  .map((file) => /help = `[^`]*`/.exec(read(`generator/${file}`))?.[0])
  .join();
const pages = [
  "README.md",
  ...readdirSync(join(repository, "docs"))
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`),
];

/**
 * A page's `ts` blocks form one project; a block that begins with a path comment is that file. A page that
 * shows a file again, changed, is compiled before and after the change.
 */
function stagesOf(page) {
  const stages = [{}];
  for (const [index, [, code]] of [
    ...read(page).matchAll(/^```(?:ts|js(?=\n\/\/ src\/))\n([\s\S]*?)^```/gm),
  ].entries()) {
    const path = /^\/\/ (\S+\.[cm]?[jt]s)\b/.exec(code)?.[1] ?? `snippet-${index}.ts`;
    if (path in stages.at(-1)) stages.push({ ...stages.at(-1) });
    stages.at(-1)[path] = code;
  }
  return stages;
}

const anchorsOf = (page) =>
  [...read(page).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\w -]/g, "")
      .replaceAll(" ", "-"),
  );

function build(files) {
  const project = createProject(
    { "tsconfig.json": { compilerOptions: { ...strictOptions, allowJs: true } }, ...files },
    { packages: ["moleculer-db", "moleculer-web"] },
  );
  if (existsSync(project.path("src/services"))) {
    project.write({ "src/contracts.gen.ts": generate({ inputs: ["src/services"], cwd: project.root }).text });
  }
  return project;
}

describe.each(pages)("%s", (page) => {
  // The README's has a typo, which test/package/first-day.test.ts expects.
  test.runIf(page !== "README.md" && read(page).includes("```ts\n"))("has snippets that compile", () => {
    for (const files of stagesOf(page)) expect(build(files).compile()).toBe("");
  });

  test("links only to what the package holds, and shows only flags that do", () => {
    const targets = [...read(page).matchAll(/\]\((?!https?:|#)([^)#]+)/g)].map(([, target]) => target);
    expect(targets.filter((target) => !existsSync(join(repository, dirname(page), target)))).toEqual([]);
    const anchors = [...read(page).matchAll(/\]\(([\w/-]+\.md)?#([^)]+)\)/g)].filter(
      ([, file, anchor]) => !anchorsOf(file ? join(dirname(page), file) : page).includes(anchor),
    );
    expect(anchors.map(([link]) => link)).toEqual([]);
    const { files } = JSON.parse(read("package.json"));
    const isShipped = (target) => {
      const path = join(dirname(page), target);
      return files.includes(path.split("/")[0]) && !files.includes(`!${path}`);
    };
    expect(targets.filter((target) => !isShipped(target))).toEqual([]);
    const flags = [...read(page).matchAll(/^.*gen-types .*$/gm)].flatMap(
      ([line]) => /gen-types [^`|&#]*/.exec(line)[0].match(/--[\w-]+/g) ?? [],
    );
    expect(flags.filter((flag) => !help.includes(flag))).toEqual([]);
  });
});

test("the README links to every page", () => {
  expect(pages.slice(1).filter((page) => !read("README.md").includes(`](${page})`))).toEqual([]);
});

test("the manual explains every diagnostic code", () => {
  const sources = readdirSync(join(repository, "generator"), { recursive: true }).filter((file) =>
    file.endsWith(".ts"),
  );
  const codes = sources.flatMap((file) =>
    [...read(`generator/${file}`).matchAll(/(?:\bfail\(|\bwarn\(|\bcomplain\(|\bcode:)\s*"([a-z-]+)"/g)].map(
      ([, code]) => code,
    ),
  );
  const manual = pages.map(read).join("\n");
  expect(codes.length).toBeGreaterThan(40);
  expect([...new Set(codes)].filter((code) => !manual.includes(`\`${code}\``))).toEqual([]);
});
