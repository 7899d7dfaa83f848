import Ajv from "ajv/dist/2020";
import addFormats from "ajv-formats";
import { expect, test } from "vitest";
import { exact } from "../../support/fixtures";
import { generateProject } from "../../support/generate";
import { redisUrl } from "../../support/processes";

const wire = { serializer: "json", schemas: "schemas.json" };

/** Checks what each action gives, as JSON, against its schema and its type. */
function expectTruthful(service, packages, wanted) {
  const { project, schemas, warnings } = generateProject(
    {
      "services/a.ts": service,
      "exact.ts": exact,
      "print.ts": `import service from "./services/a";
        console.log(JSON.stringify(Object.entries(service.actions).map(([key, handler]) => ["a." + key, handler()])));`,
    },
    { ...wire, environment: { packages } },
  );
  expect(warnings).toEqual([]);
  const { stdout, stderr } = project.run("print.ts");
  expect(stderr).toBe("");
  const { actions } = JSON.parse(schemas.text);
  const ajv = addFormats(new Ajv({ strict: false }));
  const lines = JSON.parse(stdout).map(([name, value]) => {
    expect(ajv.validate(actions[name].result, value), `${name}: ${ajv.errorsText()}`).toBe(true);
    expect(ajv.validate(actions[name].result, {}), name).toBe(false);
    return `(${JSON.stringify(value)}) satisfies ActionResult<"${name}">;`;
  });
  project.write({
    "wanted.ts": `import type { ActionResult } from "moleculer-contracts"; import { result, same } from "./exact";
      ${lines.join("\n")}\n${wanted}`,
  });
  expect(project.compile()).toBe("");
}

test("a Mongoose document arrives with its maps and subdocuments as data, and without its virtuals", () => {
  expectTruthful(
    `import mongoose, { Schema } from "mongoose";
    const User = mongoose.model("User", new Schema({
      name: { type: String, required: true },
      born: Date,
      scores: { type: Map, of: Number },
      pets: [new Schema({ kind: { type: String, required: true } })],
    }));
    const make = () => new User({ name: "Ann", born: new Date(0), scores: { chess: 3 }, pets: [{ kind: "cat" }], __v: 0 });
    export default { name: "a", actions: { one: make, many: () => ({ rows: [make()] }) } };`,
    ["mongoose"],
    `type Remote = Exclude<ActionResult<"a.one">, { save: unknown }>;
    same<Remote["_id"], string>(true);
    same<Remote["pets"][number]["kind"], string>(true);
    same<NonNullable<Remote["scores"]>[string], number>(true);
    same<"id" & keyof Remote, never>(true);`,
  );
});

test("a Sequelize model arrives as its attributes", () => {
  expectTruthful(
    `import { DataTypes, type InferAttributes, Model, Sequelize } from "sequelize";
    export class Pet extends Model<InferAttributes<Pet>> { declare id: number; declare born: Date; }
    // No connection is made, so no driver is needed.
    const sequelize = new Sequelize({ dialect: "sqlite", dialectModule: {} });
    Pet.init({ id: { type: DataTypes.INTEGER, primaryKey: true }, born: DataTypes.DATE }, { sequelize, timestamps: false });
    const make = () => Pet.build({ id: 1, born: new Date(0) });
    export default { name: "a", actions: { model: make, json: () => make().toJSON() } };`,
    ["sequelize"],
    `result<"a.model", import("./services/a").Pet | { id: number; born: string }>(true);
    result<"a.json", { id: number; born: Date | string }>(true);`,
  );
});

test("an index signature's schema spares the keys that an intersection names", () => {
  const { schemas } = generateProject(
    {
      "services/a.ts":
        'export default { name: "a", actions: { get: () => ({}) as { player: string } & Record<string, number> } };',
    },
    wire,
  );
  const isValid = new Ajv().compile(JSON.parse(schemas.text).actions["a.get"].result);
  expect(
    [{ player: "Ann", chess: 3 }, { player: "Ann", chess: "3" }, { player: 1 }].map((each) => isValid(each)),
  ).toEqual([true, false, false]);
});

const stamps = `export default { name: "a", actions: {
  cached: { visibility: "protected", cache: true, handler: () => ({ at: new Date(0) }) },
  relayed: { visibility: "protected", handler: (ctx: any) => ctx.call("a.plain") },
  plain: { visibility: "protected", handler: () => ({ at: new Date(0) }) },
} };`;

test("a local action meets JSON in a cacher, or in a call of its own", () => {
  const wanted = `import { result } from "./exact";
    result<"a.cached", { at: Date | string }>(true);
    result<"a.relayed", { at: Date | string }>(true);
    result<"a.plain", { at: Date }>(true);`;
  const { project } = generateProject(
    { "services/a.ts": stamps, "exact.ts": exact, "wanted.ts": wanted },
    wire,
  );
  expect(project.compile()).toBe("");
});

test.runIf(redisUrl)("the Redis cacher does give a local caller text for a date", async () => {
  const { ServiceBroker } = await import("moleculer");
  const broker = new ServiceBroker({ logger: false, cacher: redisUrl, namespace: String(process.pid) });
  broker.createService({
    name: "a",
    actions: { get: { cache: true, handler: () => ({ at: new Date(0) }) } },
  });
  await broker.start();
  await expect.poll(() => broker.call("a.get"), { timeout: 20_000 }).toEqual({ at: new Date(0).toJSON() });
  await broker.stop();
});
