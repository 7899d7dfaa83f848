import { spawnSync } from "node:child_process";
import { existsSync, rmSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { createProject, repository } from "../../support/project";
import { eventually, orders, plainProject, startEditor, users } from "./support";

async function editorFor(files) {
  const editor = await startEditor(files);
  onTestFinished(() => editor.stop());
  return editor;
}

test("a syntax error, a deleted file and a change of branch never end it", async () => {
  const editor = await editorFor(plainProject);
  const definition = async () => editor.shown(await editor.ask("definition", orders, 'call("users.g‸et"'));
  await editor.type(orders);
  expect(await definition()).toEqual(["users.service.js:16 (ctx)"]);

  await editor.type(orders, (text) => `const broken = {{\r\n${text}`);
  await eventually(() => expect(editor.logs.join()).toContain("orders.service.js:1"));
  expect(await definition()).toEqual(["users.service.js:16 (ctx)"]);
  await expect(editor.ask("rename", orders, 'call("users.g‸et"', { newName: "load" })).rejects.toThrow(
    "cannot be read",
  );
  await editor.type(orders, () => plainProject[orders]);

  rmSync(editor.project.path(users));
  await eventually(() =>
    expect(editor.diagnosticsOf(orders).map(({ code }) => code)).toContain("unknown-service"),
  );
  editor.project.write({ [users]: `\n\n${plainProject[users]}` });
  await eventually(async () => expect(await definition()).toEqual(["users.service.js:18 (ctx)"]));
  expect(existsSync(editor.project.path("contracts.gen.ts"))).toBe(false);
});

test("each gen-types.json is a project, whose contracts follow saves and not buffers", async () => {
  const service = (name, from) => `import type { Context } from "${from}";
    export default { name: "${name}", actions: { get: { params: { id: "string|min:2" }, handler: () => 1 }, run(ctx: Context) {
      ctx.call("${name}.gte");
      ctx.call("${name}.get", { id: "1" });
    } } };`;
  const [a, b] = ["a/services/a.service.ts", "b/services/b.service.ts"];
  const settings = { inputs: ["services"] };
  const editor = await editorFor({
    "a/gen-types.json": settings,
    "a/contracts.gen.ts": "",
    [a]: service("a", "moleculer-contracts"),
    "b/gen-types.json": settings,
    [b]: service("b", "moleculer"),
  });
  await editor.type(a);
  await editor.type(b);
  // The compiler reports the misspelt name in the switched file, but knows nothing of lengths.
  await eventually(() =>
    expect([a, b].map((file) => editor.diagnosticsOf(file)?.map(({ code }) => code))).toEqual([
      ["mistyped-param"],
      ["unknown-action", "mistyped-param"],
    ]),
  );
  await eventually(() => expect(editor.project.read("a/contracts.gen.ts")).toContain("run:"));

  await editor.type(a, (text) => text.replace("run(", "walk("));
  await editor.save(b);
  await eventually(async () =>
    expect(await editor.request("workspace/symbol", { query: "walk" })).toHaveLength(1),
  );
  expect(editor.project.read("a/contracts.gen.ts")).not.toContain("walk:");
  await editor.save(a);
  await eventually(() => expect(editor.project.read("a/contracts.gen.ts")).toContain("walk:"));
  expect(editor.project.genTypes("a/services", "--check").status).toBe(0);
});

test("other commands do not load the server", () => {
  const project = createProject(plainProject);
  const main = JSON.stringify(join(repository, "dist/generator/cli/main.js"));
  const script = `require(${main}).main(["audit", "services"]).then(() => console.log(Object.keys(require.cache).filter((file) => /vscode-|.lsp./.test(file))))`;
  expect(project.node(["-e", script]).stdout).toMatch(/\n\[\]\n$/);
});

// .ci/run installs Neovim.
test.runIf(process.env.CI || spawnSync("nvim", ["--version"]).status === 0)(
  "Neovim finds a definition after an emoji, and renames",
  () => {
    const project = createProject({
      ...plainProject,
      "drive.lua": `
      local id = vim.lsp.start_client({ cmd = { "node", [[${join(repository, "dist/generator/cli/bin.js")}]], "lsp", "--stdio" }, root_dir = vim.fn.getcwd() })
      vim.cmd("edit ${orders}")
      vim.lsp.buf_attach_client(0, id)
      local client = vim.lsp.get_client_by_id(id)
      vim.wait(60000, function() return client.initialized end)
      vim.fn.search([[call("users.ge\\zst]])
      local function ask(method, more)
        local params = vim.tbl_extend("force", vim.lsp.util.make_position_params(0, "utf-16"), more)
        return vim.lsp.buf_request_sync(0, "textDocument/" .. method, params, 120000)[id].result
      end
      local target = ask("definition", {})[1]
      io.write(vim.fn.fnamemodify(target.uri, ":t"), ":", target.range.start.line + 1)
      vim.lsp.util.apply_workspace_edit(ask("rename", { newName = "load" }), "utf-16")
      vim.cmd("wall")`,
    });
    const home = Object.fromEntries(
      ["CACHE", "DATA", "STATE"].map((part) => [`XDG_${part}_HOME`, project.path(".nvim")]),
    );
    const args = ["--headless", "-u", "NONE", "-i", "NONE", "-n", "-c", "luafile drive.lua", "-c", "qall!"];
    const { stdout, stderr } = spawnSync("nvim", args, {
      cwd: project.root,
      encoding: "utf8",
      env: { ...process.env, ...home },
      timeout: 170_000,
    });
    expect(stdout, stderr).toBe("users.service.js:16");
    expect(project.read(orders)).toContain(
      '/* 🙂 */ await ctx.call("users.load", { id: "7", filter: { role: "a" } });\r\n',
    );
    expect(project.read(users)).toContain("load: {");
  },
);
