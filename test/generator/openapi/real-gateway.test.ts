import { spawn } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";
import { Validator } from "@seriousme/openapi-schema-validator";
import Ajv from "ajv/dist/2020";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { generate } from "../../../dist/generator";
import { copyPackage, createProject } from "../../support/project";
import { filesFor } from "./project";

describe.each([
  ["moleculer-web", "0.14"],
  ["moleculer-web-0.11", "0.15"],
])("%s on Moleculer %s", (gateway, moleculer) => {
  let document, diagnostics, child, live;
  beforeAll(async () => {
    const project = createProject(filesFor(gateway), { moleculer });
    copyPackage(project, gateway, "moleculer-web");
    copyPackage(project, "moleculer-db");
    const result = generate({ inputs: ["services"], openapi: "openapi.json", cwd: project.root });
    [document, diagnostics] = [JSON.parse(result.openapi.text), result.diagnostics];
    child = spawn(process.execPath, ["main.js"], { cwd: project.root, stdio: ["ignore", "pipe", "inherit"] });
    const [line] = await once(createInterface({ input: child.stdout }), "line", {
      signal: AbortSignal.timeout(30_000),
    });
    live = JSON.parse(line);
  });
  afterAll(() => child?.kill());

  test("the document is valid", async () => {
    expect(diagnostics.filter(({ code }) => code !== "strict-null-checks")).toEqual([]);
    expect(await new Validator().validate(structuredClone(document))).toEqual({ valid: true });
  });

  test("its routes are the gateway's aliases, and the names that a route maps", () => {
    const described = Object.entries(document.paths).flatMap(([path, item]) =>
      Object.keys(item).map((method) => `${method.toUpperCase()} ${path}`),
    );
    const listed = live.aliases.flatMap(({ methods, fullPath }) => {
      const paths = fullPath.includes("greet") ? ["/v1/shop/greet", "/v1/shop/greet/:name"] : [fullPath];
      return (methods === "*" ? ["GET", "POST", "PUT", "PATCH", "DELETE"] : [methods]).flatMap((method) =>
        paths.map((path) => `${method} ${path.replace(/\/+/g, "/").replace(/:(\w+)/g, "{$1}")}`),
      );
    });
    expect(listed.length).toBeGreaterThan(25);
    expect(described.sort()).toEqual([...listed, "GET /v1/rpc/users/me", "POST /v1/rpc/users/me"].sort());
  });

  const json = (body) => ({ headers: { "content-type": "application/json" }, body: JSON.stringify(body) });
  const form = () => {
    const body = new FormData();
    body.set("file", new Blob(["bytes"]), "a.txt");
    return { body };
  };

  test.each([
    ["GET /v1/shop/users", "?limit=5&tags[]=a&where[name]=Ann", 200],
    ["GET /v1/shop/users", "?limit=500", 422],
    ["GET /v1/shop/users/{id}", "", 200],
    ["POST /v1/shop/users", "", 201, json({ name: "Bob" })],
    ["POST /v1/shop/users", "", 422, json({ name: "B" })],
    ["DELETE /v1/shop/users/{id}", "", 200],
    ["PUT /v1/shop/users/{id}/name", "", 200, json({ name: "Bob" })],
    ["GET /v1/shop/greet/{name}", "", 200],
    ["PATCH /v1/shop/ping", "", 200],
    ["POST /v1/shop/avatar", "", 200, form()],
    ["POST /v1/shop/files", "", 200, form()],
    [
      "PUT /v1/shop/files/{name}",
      "",
      200,
      { body: "bytes", headers: { "content-type": "application/octet-stream" } },
    ],
    ["GET /v1/shop/files/{name}", "", 200],
    ["GET /v1/auto/posts", "?page=1", 200],
    ["GET /v1/auto/posts/{id}", "", 200],
    ["POST /v1/auto/v2/stock/count", "", 200],
    ["GET /v1/auto/legacy", "", 200],
    ["POST /v1/split/echo/{id}", "?q=a", 200, json({ n: 1 })],
    ["POST /v1/rpc/users/me", "", 200],
  ])("the answer to %s%s fits, with status %i", async (route, query, status, request = {}) => {
    const [method, path] = route.split(" ");
    const response = await fetch(`http://127.0.0.1:${live.port}${path.replace(/\{\w+\}/g, "p1")}${query}`, {
      method,
      ...request,
    });
    const text = await response.text();
    expect(response.status, text).toBe(status);
    const { responses } = document.paths[path][method.toLowerCase()];
    const { content } = status < 400 ? responses[status] : responses.default;
    if (!content) return expect(text).toBe("");
    const [type] = response.headers.get("content-type").split(";");
    const { schema } = content[type];
    expect(schema).not.toEqual({});
    const ajv = new Ajv({ strict: false, validateFormats: false });
    const fits = ajv.validate(
      { ...schema, components: document.components },
      type === "application/json" ? JSON.parse(text) : text,
    );
    expect(fits, ajv.errorsText()).toBe(true);
  });

  test("params stand where the gateway reads them, with their constraints and docs", () => {
    const { paths, components, info } = document;
    expect(info.title).toBe("Shop");
    expect(paths["/v1/shop/users/{id}"].get).toMatchObject({
      operationId: "users.get",
      summary: "Finds a user.",
      description: "By the id.",
      tags: ["People"],
      parameters: [{ name: "id", in: "path", required: true, schema: { type: "string" }, example: "7" }],
      responses: {
        200: { content: { "application/json": { schema: { $ref: "#/components/schemas/User" } } } },
      },
    });
    expect(components.schemas.User.properties.since).toEqual({ type: "string", format: "date-time" });
    const { parameters } = paths["/v1/shop/users"].get;
    expect(parameters.map(({ name, style }) => [name, style])).toEqual([
      ["limit", undefined],
      ["tags[]", undefined],
      ["where", "deepObject"],
    ]);
    expect(
      paths["/v1/shop/users"].post.requestBody.content["application/x-www-form-urlencoded"].schema.properties,
    ).toEqual({ name: { type: "string", minLength: 2 } });
    expect(
      paths["/v1/shop/users/{id}/name"].put.requestBody.content["application/json"].schema.required,
    ).toEqual(["name"]);
    const echo = paths["/v1/split/echo/{id}"].post;
    expect(echo.parameters.map((each) => `${each.in} ${each.name}`)).toEqual(["path id", "query q"]);
    expect(echo.requestBody.content["application/json"].schema.required).toEqual(["n"]);
    expect(paths["/v1/auto/posts/{id}"].get.responses[200].content["application/json"].schema).toEqual({
      $ref: "#/components/schemas/PostsEntity",
    });
  });
});
