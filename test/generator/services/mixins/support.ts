import { expect } from "vitest";
import { createProject, strictOptions } from "../../../support/project";

export const preamble = `
import type { ActionParams, ActionResult, Context, EventPayload } from "moleculer-contracts";
import type * as Generated from "./contracts.gen";
type Same<Left, Right> = (<T>() => T extends Left ? 1 : 2) extends <T>() => T extends Right ? 1 : 2 ? true : false;
declare function same<Left, Right>(...proof: Same<Left, Right> extends true ? [] : [Left]): void;
declare const ctx: Context;
`;

/** A project whose contracts have been generated. Only the contracts and `check.ts` are compiled. */
export function generated(files, packages = [], ...flags) {
  const project = createProject(
    {
      "tsconfig.json": { compilerOptions: { ...strictOptions, allowJs: true } },
      "check.json": { compilerOptions: strictOptions, files: ["check.ts", "contracts.gen.ts"] },
      ...files,
    },
    { packages },
  );
  const { status, stderr } = project.genTypes("services", ...flags);
  expect(status, stderr).toBe(0);
  return {
    ...project,
    warnings: [...stderr.matchAll(/warning ([\w-]+): (.*)/g)].map(([, code, text]) => `${code}: ${text}`),
    check(code, compiler = 7) {
      project.write({ "check.ts": preamble + code });
      return project.compile(compiler, "-p", "check.json");
    },
  };
}

const driver = `
const { ServiceBroker } = require("moleculer");
const broker = new ServiceBroker({ logger: false });
const log = { calls: [], events: [] };
broker.createService({ name: "$spy", events: { "**": (ctx) => {
  if (!ctx.eventName.startsWith("$")) log.events.push({ name: ctx.eventName, payload: ctx.params });
} } });
broker.loadServices("services", "*.js");
const call = async (name, params) => {
  const entry = { name, params: structuredClone(params) };
  log.calls.push(entry);
  try { return entry.result = await broker.call(name, params); } catch (error) { entry.error = error.name; }
};
broker.start().then(() => require("./scenario.js")(call)).then(async () => {
  log.actions = broker.registry.getActionList({ skipInternal: true })
    .map(({ name, action }) => [name, action.visibility ?? "published"]).sort();
  console.log(JSON.stringify(log));
  await broker.stop();
});
`;

/** Runs `scenario` on a real broker, and gives back code that compiles only if the types told the truth. */
export function replay(project, scenario) {
  project.write({ "driver.js": driver, "scenario.js": `module.exports = async (call) => { ${scenario} };` });
  const { status, stdout, stderr } = project.node(["driver.js"]);
  expect(status, stderr).toBe(0);
  const log = JSON.parse(stdout);
  const text = JSON.stringify;
  const lines = log.calls.map(({ name, params, result, error }) => {
    const call = `ctx.call(${text(name)}, ${text(params)});`;
    if (error === "ValidationError") return `// @ts-expect-error\n${call}`;
    expect(error, call).toBeUndefined();
    return `${call}\n(${text(result)}) satisfies ActionResult<${text(name)}>;`;
  });
  return { ...log, code: lines.join("\n") };
}

/** The name and visibility of each generated action. */
export function actionsOf(project) {
  const script = `
    const { model } = require("moleculer-contracts/generator").generate({ inputs: ["services"] });
    const actions = model.services.flatMap((service) => service.actions);
    console.log(JSON.stringify(actions.map((each) => [each.name, each.visibility, each.paramsSource]).sort()));`;
  return JSON.parse(project.node(["-e", script]).stdout);
}
