import { readdirSync, readFileSync } from "node:fs";
import { join, posix } from "node:path";
import ts from "typescript-6";
import { expect, test } from "vitest";
import { repository } from "./support/project";

/** The generator's floors, from the top. docs/development.md draws them. */
const floors = [
  ["cli"],
  ["lsp"],
  ["session", "migrate"],
  ["index", "generate", "graph"],
  ["audit", "diff", "wire", "cluster"],
  ["references"],
  ["infer"],
  ["services", "checker"],
  ["validators"],
  ["evaluate"],
  ["load", "print"],
  ["contracts"],
  ["support"],
];

const filesIn = (folder) =>
  readdirSync(join(repository, folder), { recursive: true })
    .filter((file) => /\.[jt]s$/.test(file))
    .map((file) => `${folder}/${file.replaceAll("\\", "/")}`);

/** Every import in a folder, types and `import()` included. A relative one is given from the repository's top. */
const importsIn = (folder) =>
  filesIn(folder).flatMap((from) =>
    ts
      .preProcessFile(readFileSync(join(repository, from), "utf8"), true, true)
      .importedFiles.map(({ fileName }) => ({
        from,
        to: fileName.startsWith(".") ? posix.join(posix.dirname(from), fileName) : fileName,
      })),
  );

const partOf = (path) => path.split("/")[1]?.replace(/\.[jt]s$/, "");
const floorOf = (path) => floors.findIndex((parts) => parts.includes(partOf(path)));
const inGenerator = importsIn("generator").filter(({ to }) => to.startsWith("generator/"));

test("each part of the generator has a floor, and each floor exists", () => {
  expect([...new Set(filesIn("generator").map(partOf))].sort()).toEqual(floors.flat().sort());
});

test("a part of the generator imports only from floors below its own", () => {
  expect(inGenerator.length).toBeGreaterThan(500);
  const isWithin = ({ from, to }) => partOf(from) === partOf(to) || from === "generator/index.ts";
  expect(inGenerator.filter((each) => floorOf(each.to) < floorOf(each.from))).toEqual([]);
  expect(inGenerator.filter((each) => floorOf(each.to) === floorOf(each.from) && !isWithin(each))).toEqual(
    [],
  );
});

test("only checker/ sees the checker's internals", () => {
  const users = inGenerator.filter(({ to }) => to === "generator/checker/internals");
  expect(new Set(users.map(({ from }) => partOf(from)))).toEqual(new Set(["checker"]));
});

test("types/ imports only itself, Moleculer and Node", () => {
  expect(importsIn("types").filter(({ to }) => !/^(?:types\/|moleculer$|node:)/.test(to))).toEqual([]);
});

test("the run-time and the generator stay apart", () => {
  expect(importsIn("src").filter(({ to }) => to.startsWith("generator/"))).toEqual([]);
  expect(importsIn("generator").filter(({ to }) => /^(?:src|types)\//.test(to))).toEqual([]);
});
