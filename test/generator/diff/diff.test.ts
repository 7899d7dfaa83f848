import { mkdtempSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { diffContracts } from "../../../generator/diff";
import { repository } from "../../support/project";
import { lightOptions } from "../../support/shop";

/** Compares two texts in a folder where nothing is installed. */
function diffOf(old, next, others = {}) {
  const folder = mkdtempSync(join(process.env.TEST_SCRATCH, "diff-"));
  const tsconfig = JSON.stringify({ compilerOptions: lightOptions });
  for (const [name, text] of Object.entries({
    "old.ts": old,
    "new.ts": next,
    "tsconfig.json": tsconfig,
    ...others,
  }))
    writeFileSync(join(folder, name), text);
  return diffContracts("old.ts", "new.ts", folder);
}

const brief = (changes, prefix) =>
  changes
    .filter(({ name }) => name.startsWith(prefix))
    .map((each) =>
      each.path
        ? `${each.path}: ${each.old ?? "-"} > ${each.new ?? "-"}`
        : `${each.name.slice(prefix.length)} ${each.change}`,
    );

const chain = (end) =>
  [
    ...Array.from({ length: 150 }, (_, n) => `interface Link${n} { next: Link${n + 1} }`),
    `interface Link150 ${end}`,
  ].join("\n");
const kept = `enum Kept { A = "a", B = "b" } class Same { private secret = 1; id = ""; run() {} }`;
const types = {
  old: `${kept} enum Role { Admin = "admin", User = "user" }
    interface Tree { size: number; children: Tree[] } interface List { next?: List } ${chain("{ a: 1 }")}`,
  new: `${kept} enum Role { Admin = "admin", User = "member" }
    interface Tree { size: string; children: Tree[] } interface Row { next?: { next?: Row } } ${chain("{ a: 1; b: 2 }")}`,
};

// Title, old, new, breaking, safe.
const actions = [
  [
    "a required param is added",
    "(p: { a: 1 }) => 1",
    "(p: { a: 1; b: string }) => 1",
    ["params.b: - > string"],
    [],
  ],
  [
    "an optional param is added",
    "(p: { a: 1 }) => 1",
    "(p: { a: 1; b?: string }) => 1",
    [],
    ["params.b: - > string (optional)"],
  ],
  [
    "a param becomes required",
    "(p: { a?: 1 }) => 1",
    "(p: { a: 1 }) => 1",
    ["params.a: 1 (optional) > 1"],
    [],
  ],
  [
    "params become required",
    "(p?: { a: 1 }) => 1",
    "(p: { a: 1 }) => 1",
    ["params: { a: 1 } (optional) > { a: 1 }"],
    [],
  ],
  ["an action gets its first param", "() => 1", "(p: { a: 1 }) => 1", ["params.a: - > 1"], []],
  ["a param widens", "(p: { a: 1 }) => 1", "(p: { a: number }) => 1", [], ["params.a: 1 > number"]],
  [
    "the only optional param is replaced",
    "(p: { a?: 1 }) => 1",
    "(p: { b?: 1 }) => 1",
    [],
    ["params.a: 1 (optional) > -", "params.b: - > 1 (optional)"],
  ],
  [
    "a nested param changes",
    "(p: { a: { b: { c: string }[] } }) => 1",
    "(p: { a: { b: { c: number }[] } }) => 1",
    ["params.a.b[].c: string > number"],
    [],
  ],
  [
    "a result loses one field and gains one",
    "() => { a: 1; b: 2 }",
    "() => Promise<{ a: 1; c: 3 }>",
    ["result.b: 2 > -"],
    ["result.c: - > 3"],
  ],
  [
    "a result may be null",
    "() => { a: 1 }",
    "() => { a: 1 } | null",
    ["result: { a: 1 } > { a: 1 } | null"],
    [],
  ],
  [
    "a result is no longer null, and changes",
    "() => { a: 1 } | null",
    "() => { a: 2 }",
    ["result.a: 1 > 2"],
    ["result: { a: 1 } | null > { a: 2 }"],
  ],
  [
    "an object of optional fields becomes a string",
    "() => { a?: 1 }",
    "() => string",
    ["result: { a?: 1 } > string"],
    [],
  ],
  [
    "an object of optional fields becomes a list",
    "() => { a?: 1 }",
    "() => { a?: 1 }[]",
    ["result: { a?: 1 } > { a?: 1 }[]"],
    [],
  ],
  ["void becomes something", "() => void", "() => string", [], ["result: void > string"]],
  [
    "only the spelling changes",
    "(p: { a: string[]; b?: 1 | 2 }) => Array<1>",
    "(q: { b?: 2 | 1 | undefined; readonly a: readonly string[] }) => 1[]",
    [],
    [],
  ],
  [
    "one member of a union changes",
    '() => { t: "a"; v: string } | { t: "b"; v: string }',
    '() => { t: "b"; v: number } | { t: "a"; v: string }',
    ["result.v: string > number"],
    [],
  ],
  [
    "params become a record",
    "(p: { a: 1; b: 2 }) => 1",
    "(p: Record<string, 1>) => 1",
    ["params.b: 2 > -"],
    ["params.*: - > 1", "params.a: 1 > -"],
  ],
  ["a tuple's item changes", "() => [1, 2]", "() => [1, 3]", ["result[1]: 2 > 3"], []],
  ["a record's values change", "() => Record<string, 1>", "() => Record<string, 2>", ["result.*: 1 > 2"], []],
  [
    "a Date becomes a string",
    '() => { "created at": Date }',
    '() => { "created at": string }',
    ['result["created at"]: Date > string'],
    [],
  ],
  [
    "a map's values change",
    "() => Map<string, 1>",
    "() => Map<string, 2>",
    ["result: Map<string, 1> > Map<string, 2>"],
    [],
  ],
  ["nominal types stay the same", "(p: { k: Kept }) => Same", "(p: { k: Kept }) => Same", [], []],
  [
    "an enum's value changes",
    "() => Role",
    "() => Role",
    ['result: "admin" | "user" > "admin" | "member"'],
    [],
  ],
  [
    "a recursive type changes",
    "() => { root: Tree }",
    "() => { root: Tree }",
    ["result.root.size: number > string"],
    [],
  ],
  ["a recursive type is renamed and unrolled", "() => List", "() => Row", [], []],
  ["a long chain gains a field", "() => Link0", "() => Link0", [], [`result${".next".repeat(150)}.b: - > 2`]],
  [
    "a long chain gains a param",
    "(p: Link0) => 1",
    "(p: Link0) => 1",
    [`params${".next".repeat(150)}.b: - > 2`],
    [],
  ],
  ["a result becomes any", "() => { a: string }", "() => { a: any }", ["result.a: string > any"], []],
  ["params that were any get a type", "(p: any) => 1", "(p: { a: 1 }) => 1", ["params: any > { a: 1 }"], []],
  ["an unknown result gets a type", "() => unknown", "() => 1", [], ["result: unknown > 1"]],
  ["an any result gets a type", "() => any", "() => 1", [], ["result: any > 1"]],
];

const events = [
  ["a required field is added", "{ a: 1 }", "{ a: 1; b: 2 }", ["payload.b: - > 2"], []],
  ["a required field is removed", "{ a: 1; b: 2 }", "{ a: 1 }", ["payload.b: 2 > -"], []],
  ["an optional field is added", "{ a: 1 }", "{ a: 1; b?: 2 }", [], ["payload.b: - > 2 (optional)"]],
  ["a field widens", "{ a: 1 }", "{ a: number }", ["payload.a: 1 > number"], []],
  ["a payload becomes unknown", "{ a: 1 }", "unknown", ["payload: { a: 1 } > unknown"], []],
];

// Whole entries, in which `@` stands for the case's own prefix.
const wildcards = [
  ["an event is renamed", '"@.a": 1', '"@.b": 1', ["a removed"], ["b added"]],
  ["a wildcard takes over", '"@.a": { x: 1 }', '"@.*": { x: 1 }', [], ["* added", "a removed"]],
  ["an old wildcard takes nobody's place", '"@.a": 1; "@.*": unknown', '"@.*": unknown', ["a removed"], []],
  ["a wildcard widens", '"@.*": 1', '"@.**": 1', [], ["* removed", "** added"]],
  ["a wildcard narrows", '"@.**": 1', '"@.*": 1', ["** removed"], ["* added"]],
  [
    "a new wildcard asks for more",
    '"@.a": { x: 1 }',
    '"@.a": { x: 1 }; "@.*": { y: 2 }',
    ["payload.y: - > 2"],
    ["* added"],
  ],
  [
    "a new event reaches an old wildcard",
    '"@.*": { x: 1 }',
    '"@.a": { x: 2 }',
    ["* removed", "payload.x: 1 > 2"],
    ["a added"],
  ],
];

describe("the judgement", () => {
  let diff;
  beforeAll(() => {
    const file = (side, column) => `${types[side]}
      export interface ActionsMapping { ${actions.map((row, n) => `action${n}: { run: ${row[column]} }`).join(";\n")} }
      export interface EventsMapping {
        ${events.map((row, n) => `"event${n}.done": ${row[column]};`).join("\n")}
        ${wildcards.map((row, n) => `${row[column].replaceAll("@", `wild${n}`)};`).join("\n")}
      }`;
    diff = diffOf(file("old", 1), file("new", 2));
  });

  for (const [kind, rows] of Object.entries({ action: actions, event: events, wild: wildcards })) {
    test.each(rows.map((row, n) => [row[0], `${kind}${n}.`, row[3], row[4]]))(
      `${kind}: %s`,
      (_, prefix, breaking, safe) => {
        expect({ breaking: brief(diff.breaking, prefix), safe: brief(diff.safe, prefix) }).toEqual({
          breaking,
          safe,
        });
      },
    );
  }

  test("what types cannot settle is a warning", () => {
    expect(diff.diagnostics.map(({ code, message }) => `${code} ${message.split(/[,.] /)[0]}`)).toEqual([
      `unchecked-change action${actions.length - 1}.run: result was any`,
      `unchecked-change wild${wildcards.length - 1}.a is new`,
    ]);
  });

  test("a message says which listeners are hurt", () => {
    expect(diff.breaking.filter(({ name }) => /^event[01]/.test(name)).map(({ message }) => message)).toEqual(
      [
        "payload.b was added as 2: new listeners cannot accept what old nodes emit",
        "payload.b was removed (it was 2): old listeners cannot accept what new nodes emit",
      ],
    );
  });
});

test("augmentations, open services, renames and services without a prefix", () => {
  const file = (ping, entries) => `import type { UntypedService } from "moleculer-contracts";
    interface Base { "": { ping(): ${ping} } }
    declare module "moleculer-contracts" { interface ActionsMapping extends Base { ${entries} } }`;
  const diff = diffOf(
    file(
      1,
      "gone: UntypedService; opened: { a: () => 2 }; open: UntypedService; users: { get(p: { id: 1 }): 3 }",
    ),
    file(
      5,
      "opened: UntypedService; open: { b: (p: { id: 1 }) => 4 } & UntypedService; users: { find(p: { id: 1 }): 3 }",
    ),
  );
  expect(diff.breaking.map(({ name, message }) => `${name}: ${message.replace(/: .*/, "")}`)).toEqual([
    "gone.*: the service no longer takes unlisted actions",
    "opened.a: the action is no longer listed, and its open service does not show whether it still exists",
    "ping: result was 1, is now 5",
    "users.get: the action was removed (perhaps renamed to users.find)",
  ]);
  expect(diff.safe.map(({ name }) => name)).toEqual(["open.b", "opened.*", "users.find"]);
  expect(diff.diagnostics).toMatchObject([
    { code: "unchecked-change", message: expect.stringContaining("open.b") },
  ]);
  expect(diff.untyped).toEqual(["open.*"]);
});

test("files outside any project may name the types of Node.js", () => {
  const folder = mkdtempSync(join(process.env.TEST_SCRATCH, "diff-"));
  const [old, next] = ["Buffer", "Readable"].map((type) => {
    const file = join(folder, `${type}.ts`);
    writeFileSync(
      file,
      `import type { Readable } from "node:stream"; export interface ActionsMapping { a: { b: () => { c: ${type} } } }`,
    );
    return file;
  });
  expect(brief(diffContracts(old, next, repository).breaking, "a.")).toEqual([
    "result.c: Buffer > NodeJS.ReadableStream",
  ]);
});

test("two files that import the same source cannot show a change in it", () => {
  const text = `import type { Role } from "./role"; export interface EventsMapping { a: Role }`;
  expect(diffOf(text, text, { "role.ts": "export enum Role { A }" }).diagnostics).toMatchObject([
    { code: "shared-import" },
  ]);
});

test.each([
  [
    "export interface ActionsMapping { a: { b: () => { c: Lost[] } } }",
    /result of a\.b in old\.ts .* not resolve \(at c\)/,
  ],
  [
    "export interface ActionsMapping { a: { b: (p?: Lost) => Promise<1> } }",
    /params type of a\.b in old\.ts .* not resolve/,
  ],
  [
    "export interface ActionsMapping { a: { b: () => Promise<Lost | null> } }",
    /result of a\.b in old\.ts .* not resolve/,
  ],
  ["export interface ActionsMapping { a: { b: () => Omit<Lost, 'id'> } }", /not resolve/],
  ["export interface ActionsMapping { a: Lost }", /service "a" in old\.ts .* not resolve/],
  [
    "interface A extends Lost {} export interface ActionsMapping { a: A }",
    /service "a" in old\.ts .* not resolve/,
  ],
  ["export interface ActionsMapping extends Lost {}", /`Lost` in old\.ts does not resolve/],
  [
    "interface A extends Lost {} export interface EventsMapping { a: A }",
    /extends a type that does not resolve/,
  ],
  ["export interface ActionsMapping { a: { b: 1 } }", /a\.b in old\.ts is not a function/],
  ["export const a = 1;", /declares neither/],
  ["export interface {", /syntax error/],
])("%s cannot be compared", (text, message) => {
  const file = `import type { Lost } from "./lost";\n${text}`;
  expect(() => diffOf(file, file)).toThrow(message);
});
