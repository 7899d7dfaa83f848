import { relative } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { generate } from "../../dist/generator";
import { fixtureNames, readFixture } from "../support/fixtures";
import { createProject, strictOptions } from "../support/project";

/** Loads the services as moleculer-runner would, then whatever the fixture's load.ts adds, and prints their names. */
const listNames = (isValidated) => `
import { existsSync } from "node:fs";
import { ServiceBroker } from "moleculer";
import { ZodValidator } from "moleculer-contracts/zod";
const broker = new ServiceBroker({ logger: false, validator: ${isValidated} && new ZodValidator(), internalServices: false });
broker.loadServices("services", "**/*.service.{ts,js}");
if (existsSync("load.ts")) require("./load").default(broker);
const specifications = broker.services.map((service: any) => service._serviceSpecification);
const names = (key: string) => [...new Set(specifications.flatMap((each) => Object.keys(each[key])))].sort();
console.log(JSON.stringify({ actions: names("actions"), events: names("events") }));
`;

const runs = fixtureNames.flatMap((name) => {
  const { environments = [{}] } = readFixture(name).settings;
  return environments.map((environment) => ({ name, environment }));
});

describe.each(runs)("$name $environment", ({ name, environment }) => {
  const { files, settings, warnings } = readFixture(name);
  let project;
  let generated;
  beforeAll(() => {
    const compilerOptions = { ...strictOptions, ...settings.compilerOptions };
    project = createProject(
      {
        "tsconfig.json": { compilerOptions, exclude: ["list-names.ts"] },
        "list-names.ts": listNames(settings.validated ?? true),
        ...files,
      },
      { ...environment, packages: settings.packages },
    );
    generated = generate({ inputs: ["services"], cwd: project.root });
    project.write({ "contracts.gen.ts": generated.text });
  });

  test("has exactly the types in wanted.ts", () => {
    expect(files["wanted.ts"]).toContain("(true)");
    expect(project.compile(), generated.text).toBe("");
  });

  test("warns where the source says it should, and nowhere else", () => {
    const found = generated.diagnostics.map(
      ({ place, code }) => `${relative(project.root, place.file)}:${place.line} ${code}`,
    );
    expect(found.sort(), JSON.stringify(generated.diagnostics, null, 1)).toEqual(warnings);
  });

  test("names the actions and events that a real broker registers", () => {
    const { stdout, stderr } = project.run("list-names.ts");
    expect(stderr).toBe("");
    const broker = JSON.parse(stdout);
    const { services, events } = generated.model;
    const { unread = [], emitted = [] } = settings;
    const actions = services.flatMap((service) => service.actions.map((action) => action.name));
    expect(actions.sort()).toEqual(broker.actions.filter((action) => !unread.includes(action)));
    const heard = broker.events.filter((event) => !unread.includes(event));
    expect(events.map((event) => event.name)).toEqual([...new Set([...heard, ...emitted])].sort());
  });
});
