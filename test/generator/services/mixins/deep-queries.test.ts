import ts from "typescript-6";
import { beforeAll, expect, test } from "vitest";
import { strictOptions } from "../../../support/project";
import { generated, preamble } from "./support";

const service = (name, fields, rest = "") => `
  import { COMMON_FIELDS, DatabaseMixin } from "@aplinkosministerija/moleculer-accounts";
  export default {
    name: "${name}", mixins: [DatabaseMixin({}, { collection: "${name}" })],
    settings: { fields: { id: { type: "number", primaryKey: true }, ${fields} } }, ${rest}
  };`;

const files = {
  "services/users.ts": service(
    "users",
    `firstName: "string", boss: { type: "number", deepQuery: "users" },
    address: { type: "object", properties: {
      city: "string", tags: "string[]", phone: { type: "object", properties: { code: "string" } },
    } }`,
  ),
  "services/areas.ts": service(
    "areas",
    `...COMMON_FIELDS, size: "number",
    createdBy: { type: "number", columnName: "creatorId", deepQuery: "users", populate: "users.resolve" },
    hunts: { virtual: true, deepQuery: { service: "hunts", handler() {} } },
    lastHunt: { virtual: true, deepQuery() {} }`,
  ),
  "services/hunts.ts": service(
    "hunts",
    `status: { type: "enum", values: ["open", "done"] },
    area: { type: "number", deepQuery: "areas", populate: "areas.resolve" }`,
    `actions: { create: { additionalParams: { notify: "boolean" } } }`,
  ),
  "services/notes.js": `module.exports = {
    name: "notes", mixins: [require("moleculer-db")],
    settings: { fields: ["_id", "text"], populates: { author: "users.get" } },
  };`,
};

let project: ReturnType<typeof generated>;
beforeAll(() => {
  project = generated(files, [], "--standalone");
});

const accepted = [
  `{ status: "open", area: { $in: [1, "2"] } }`,
  `{ "area.createdBy.firstName": "Ann", "area.size": { $gte: 5 }, "area.createdAt": { $lt: new Date() } }`,
  `{ "area.hunts.status": { $nin: ["done"] }, "area.createdBy.boss.firstName": null }`,
  `{ "area.createdBy.address": { city: "Vilnius", "phone.code": { $in: ["+370"] }, "tags.0": "a" } }`,
  `{ "area.createdBy.boss.boss.boss.beyondTheDepth": 1, "area.lastHunt.anything": 1 }`,
  `{ $or: [{ status: "open" }], $raw: { condition: "a = ?", bindings: [1] } }`,
  `{ [String(1)]: 1 }`,
  `{ status: String(1) }`,
  `"{}"`,
];
const rejected = [
  `{ staus: "open" }`,
  `{ status: 1 }`,
  `{ "area.createdBy.firstNme": "Ann" }`,
  `{ "area.createdBy.boss.firstNme": "Ann" }`,
  `{ "area.createdBy.firstName": 1 }`,
  `{ "area.size": { $in: [true] } }`,
  `{ "area.size": { $inn: [1] } }`,
  `{ "area.hunts": 1 }`,
  `{ "area.createdBy.address": { "phone.cod": "+370" } }`,
  `{ "area.createdBy.address": { city: 1 } }`,
  `{ $or: [{ staus: "open" }] }`,
];

test.each([7, "5.4"])("paths, values and operators are checked by TypeScript %s", (compiler) => {
  const call = (query) => `ctx.call("hunts.find", { query: ${query} });`;
  const lines = [...accepted.map(call), ...rejected.map((query) => `// @ts-expect-error\n${call(query)}`)];
  lines.push(`
    same<Generated.HuntsQuery["area.createdBy.firstName"], Generated.TextCondition>();
    ctx.call("areas.count", { query: { creatorId: 1 } });
    ctx.call("notes.find", { query: { unlisted: /a/ } });`);
  expect(project.check(lines.join("\n"), compiler)).toBe("");
});

test("moleculer-accounts' own actions and additionalParams are known", () => {
  const code = `
    type Hunt = Generated.HuntsEntity;
    same<ActionResult<"hunts.findOne">, Hunt | null | undefined>();
    same<ActionResult<"hunts.updateMany">, Generated.HuntsStoredEntity[]>();
    same<ActionResult<"hunts.removeMany">, number[]>();
    same<ActionResult<"hunts.removeAllEntities">, number>();
    same<ActionParams<"hunts.create">["notify"], boolean>();
    same<Generated.AreasEntity["updatedAt"], Date | null | undefined>();
    ctx.call("hunts.updateMany", [{ id: 1, status: "done" }]);
    ctx.call("hunts.populateByProp", { id: [1], queryKey: "area", mapping: true });
    // @ts-expect-error
    ctx.call("hunts.findOne", { query: { "area.sise": 1 } });`;
  expect(project.warnings).toEqual([]);
  expect(project.check(code)).toBe("");
});

test("an editor offers the names", () => {
  const file = project.path("app.ts");
  let text = "";
  const editor = ts.createLanguageService({
    ...ts.sys,
    useCaseSensitiveFileNames: () => true,
    getCurrentDirectory: () => project.root,
    getCompilationSettings: () => ts.convertCompilerOptionsFromJson(strictOptions, project.root).options,
    getDefaultLibFileName: ts.getDefaultLibFilePath,
    getScriptFileNames: () => [file],
    getScriptVersion: (name) => (name === file ? text : ""),
    getScriptSnapshot: (name) => ts.ScriptSnapshot.fromString(name === file ? text : ts.sys.readFile(name)),
  });
  const offered = (action, params) => {
    const marked = `${preamble}ctx.call("${action}", ${params});`;
    text = marked.replace("^", "");
    return editor
      .getCompletionsAtPosition(file, marked.indexOf("^"), {})
      ?.entries.map(({ name }) => name)
      .sort();
  };
  expect(offered("notes.find", `{ fields: ["^"] }`)).toEqual(["_id", "text"]);
  expect(offered("notes.find", `{ sort: "^" }`)).toEqual(["-_id", "-text", "_id", "text"]);
  expect(offered("notes.find", `{ populate: "^" }`)).toEqual(["author"]);
  expect(offered("notes.find", `{ query: { ^ } }`)).toEqual(["_id", "text"]);
  expect(offered("hunts.list", `{ populate: ["^"] }`)).toEqual(["area"]);
  expect(offered("hunts.list", `{ sort: ["^"] }`)).toContain("-area.size");
  expect(offered("hunts.list", `{ query: { "^" } }`)).toContain("area.createdBy.firstName");
  expect(offered("hunts.list", `{ query: { "area.size": { ^ } } }`)).toContain("$in");
});
