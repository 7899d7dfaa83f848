import { spawn } from "node:child_process";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { vi } from "vitest";
import { createProtocolConnection } from "vscode-languageserver-protocol/node";
import { TextDocument } from "vscode-languageserver-textdocument";
import { createProject, repository } from "../../support/project";

export const eventually = (check) => vi.waitFor(check, { timeout: 60_000, interval: 50 });

/** Starts the server on a new project, as an editor would. Places are given as text with `‸` at the cursor. */
export async function startEditor(files, options) {
  const project = createProject(files, options);
  const child = spawn(process.execPath, [join(repository, "dist/generator/cli/bin.js"), "lsp", "--stdio"], {
    cwd: project.root,
  });
  const connection = createProtocolConnection(child.stdout, child.stdin);
  const buffers = new Map();
  const diagnostics = new Map();
  const logs = [];
  const uriOf = (file) => pathToFileURL(project.path(file)).href;
  const fileOf = (uri) => fileURLToPath(uri).slice(project.root.length + 1);
  const documentOf = (file) =>
    buffers.get(file) ?? TextDocument.create(uriOf(file), "", 0, project.read(file));
  connection.onNotification("textDocument/publishDiagnostics", (params) =>
    diagnostics.set(fileOf(params.uri), params),
  );
  connection.onNotification("window/logMessage", ({ message }) => logs.push(message));
  connection.listen();
  await connection.sendRequest("initialize", { processId: null, rootUri: uriOf(""), capabilities: {} });
  await connection.sendNotification("initialized", {});

  const at = (file, marked) => {
    const index = documentOf(file).getText().indexOf(marked.replace("‸", ""));
    if (index < 0) throw new Error(`${file} has no ${marked}`);
    return {
      textDocument: { uri: uriOf(file) },
      position: documentOf(file).positionAt(index + marked.indexOf("‸")),
    };
  };
  return {
    project,
    logs,
    request: (method, params) => connection.sendRequest(method, params),
    ask: (method, file, marked, more) =>
      connection.sendRequest(`textDocument/${method}`, { ...at(file, marked), ...more }),
    uriOf,
    /** Opens a file, or changes its buffer, and saves nothing. */
    async type(file, change = (text) => text) {
      const earlier = buffers.get(file);
      const text = change(documentOf(file).getText());
      const textDocument = { uri: uriOf(file), version: (earlier?.version ?? 0) + 1 };
      buffers.set(file, TextDocument.create(textDocument.uri, "", textDocument.version, text));
      if (earlier)
        await connection.sendNotification("textDocument/didChange", {
          textDocument,
          contentChanges: [{ text }],
        });
      else
        await connection.sendNotification("textDocument/didOpen", {
          textDocument: { ...textDocument, languageId: "javascript", text },
        });
    },
    async save(file) {
      project.write({ [file]: documentOf(file).getText() });
      await connection.sendNotification("textDocument/didSave", { textDocument: { uri: uriOf(file) } });
    },
    diagnosticsOf: (file) => diagnostics.get(file)?.diagnostics,
    /** Each location as its file and the text from its start to the end of its range, or else of its word. */
    shown: (locations) =>
      locations
        .map(({ uri, range }) => {
          const document = documentOf(fileOf(uri));
          const text =
            document.getText(range).split(/\r?\n/)[0] ||
            document.getText().slice(document.offsetAt(range.start)).match(/\S*/)[0];
          return `${fileOf(uri).replace(/.*\//, "")}:${range.start.line + 1} ${text}`;
        })
        .sort(),
    /** The texts of the files that an edit changes, with it applied. */
    applied: ({ changes }) =>
      Object.fromEntries(
        Object.entries(changes).map(([uri, edits]) => [
          fileOf(uri),
          TextDocument.applyEdits(documentOf(fileOf(uri)), edits),
        ]),
      ),
    async stop() {
      await connection.sendRequest("shutdown");
      const ended = new Promise((resolve) => child.once("exit", resolve));
      await connection.sendNotification("exit");
      return ended;
    },
  };
}

export const [users, orders, api] = ["users", "orders", "api"].map((name) => `services/${name}.service.js`);

/** Plain JavaScript with no settings. The orders have CRLF, and an emoji before each call. */
export const plainProject = {
  "tsconfig.json": null,
  "package.json": { dependencies: { moleculer: "0.14" } },
  "mixins/health.js": "module.exports = { actions: { health: () => true } };",
  "lib/tools.js": `exports.logged = (handler) => function (ctx) { return handler.call(this, ctx); };
exports.ask = (ctx, name, params) => ctx.call(name, params);
exports.LIST = "users.list";`,
  [users]: `const { logged } = require("../lib/tools");
function listAll(ctx) { return [ctx.params.page]; }
const count = () => 1;
module.exports = {
  name: "users",
  mixins: [require("../mixins/health")],
  hooks: { before: { "get|list"() {} } },
  actions: {
    /** Looks a user up. */
    get: {
      params: {
        /** The user's id. */
        id: "string",
        filter: { type: "object", optional: true, props: { role: "string" } },
      },
      handler: (ctx) => ({ id: ctx.params.id }),
    },
    list: logged(listAll),
    count,
    /** @deprecated Use users.get */
    old() { return this.actions.get({ id: "1" }); },
  },
  events: { "order.placed"(ctx) {} },
};`,
  [orders]: `const { ask, LIST } = require("../lib/tools");
module.exports = {
  name: "orders",
  dependencies: ["users"],
  mixins: [require("../mixins/health"), require("moleculer-db")],
  settings: { populates: { owner: "users.get" } },
  actions: {
    async place(ctx) {
      /* 🙂 */ await ctx.call("users.get", { id: "7", filter: { role: "a" } });
      /* 🙂 */ await ask(ctx, "users.get", { id: "8" });
      await ctx.mcall([{ action: LIST }, { action: "users.health" }, { action: "orders.find" }, { action: "users.count" }]);
      await ctx.call(\`\${this.name}.undo\`);
      ctx.emit("order.placed", {});
    },
    undo() {},
  },
};`.replaceAll("\n", "\r\n"),
  [api]: `module.exports = { name: "api", mixins: [require("moleculer-web")],
  settings: { routes: [{ whitelist: ["users.*"], aliases: { "GET user": "users.get" } }] } };`,
  "test/users.test.js": 'test("get", () => broker.call("users.get", { id: "1" }));',
};
