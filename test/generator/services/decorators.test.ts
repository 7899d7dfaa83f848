import { expect, test } from "vitest";
import { generateProject, serviceReturning } from "../../support/generate";

test("reads the extended fork's verbs, parameter decorators and inherited actions", () => {
  const { text, warnings } = generateProject({
    "services/api.service.ts": `
      import { Action, context, Event, Get, number, Post, Service, string } from "@ourparentcenter/moleculer-decorators-extended";
      import { type Context, Service as Base } from "moleculer";
      class Probed extends Base {
        @Action() health() { return true; }
      }
      @Service({ name: "api", version: 1, actions: { replaced: () => 1 } })
      export default class Api extends Probed {
        @Get("/:id", { name: "byId", params: { id: "string" } }) find(ctx: Context<{ id: string }>) { return [ctx.params.id]; }
        @Post("/") create(@string() title: string, @number({ optional: true }) size: number, @context() ctx: Context) { return title; }
        @Event({ name: "user.created" }) onUser(ctx: Context<{ id: number }>) {}
      }`,
  });
  expect(warnings).toEqual([]);
  expect(
    text
      .split("\n")
      .filter((line) => /=>|"user/.test(line))
      .map((line) => line.trim()),
  ).toEqual([
    "byId: (params: { id: string }) => string[];",
    "create: (params: { title: string; size?: number | null | undefined }) => string;",
    "health: (params?: object) => boolean;",
    '"user.created": { id: number };',
  ]);
  expect(text).toContain('"v1.api": {');
});

test("a class with another package's decorators is named, not skipped", () => {
  const { warnings } = generateProject({
    "services/known.ts": serviceReturning("known"),
    "services/other.ts": `import { Service } from "moleculer";
      import { action, service } from "other-decorators";
      @service("other") export class Other extends Service { @action() get() {} }`,
  });
  expect(warnings).toEqual(["services/other.ts:3 unreadable-service"]);
});
