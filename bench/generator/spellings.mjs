import { cpSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describeServices, lines } from "../support/actions.mjs";
import { compilerOptions, repository, writeProject } from "../support/project.mjs";

export const command = join(repository, "dist/generator/cli/bin.js");

const chainLength = 10;

const zodImports = (from) => `import type { Context } from "moleculer";
import { ZodParams } from "${from}";
import { z } from "zod";`;

const plainService = (name, actions, write, head = "export default") =>
  `${head} {\n  name: "${name}",\n  actions: {\n${lines(actions, (action, index) => `    ${action.key}: ${write(action, index)},`)}\n  },\n};\n`;

const built = (action) => `(${action.result("ctx.params")})`;

/** Annotated handlers beside ZodParams constants, which `construct` writes. */
const annotated =
  (construct, { head = "", body = built, from = "moleculer-zod-validator" } = {}) =>
  (service, all) =>
    `${zodImports(from)}
${head}
${lines(service.actions, (action) => `const ${action.constant} = ${construct(action)};`)}
${plainService(
  service.name,
  service.actions,
  (action, index) =>
    `{ params: ${action.constant}.schema, handler: async (ctx: Context<typeof ${action.constant}.context>) => ${body(action, index, service, all)} }`,
)}`;

/** Each action returns the result of its namesake in the next service, ten services deep. */
function chained(action, index, service, all) {
  const position = all.indexOf(service) + 1;
  const next = position % chainLength === 0 ? undefined : all[position]?.actions[index];
  return next ? `ctx.call("${next.name}", ${next.params})` : built(action);
}

const defined =
  (statement) =>
  ({ name, actions }) =>
    `import { defineService } from "moleculer-contracts";
import { ZodParams } from "moleculer-contracts/zod";
import { z } from "zod";
export default defineService(${plainService(
      name,
      actions,
      ({ shape, result }) =>
        `{ params: new ZodParams(${shape}), async handler(ctx) { ${statement} return ${result("ctx.params")}; } }`,
      "",
    ).replace(/;\n$/, "")});
`;

const plain = ({ shape }) => `new ZodParams(${shape})`;

/** Ways to write the same services. Each gives the text of one service's file. */
export const spellings = {
  ZodParams: annotated(plain),
  "ZodParams with a return type": annotated(
    ({ shape, resultType }) => `new ZodParams(${shape}, undefined, {} as ${resultType})`,
  ),
  "ZodParams with options": annotated(
    ({ shape }) => `new ZodParams(${shape}, { strip: true, strict: false })`,
    { from: "moleculer-contracts/zod" },
  ),
  "Shared bases": annotated(
    ({ shape }) => `new ZodParams(paged.extend(${shape}).omit({ cursor: true }).shape)`,
    { head: 'import { paged } from "../shared";' },
  ),
  "Chains of calls": annotated(plain, { body: chained }),
  "Bare Zod": ({ name, actions }) => `import type { Context } from "moleculer";
import { z } from "zod";
${lines(actions, ({ constant, shape }) => `const ${constant} = z.object(${shape});`)}
${plainService(name, actions, (action) => `{ params: ${action.constant}, handler: async (ctx: Context<z.infer<typeof ${action.constant}>>) => ${built(action)} }`)}`,
  "fastest-validator": ({ name, actions }) => `import type { Context } from "moleculer";
${plainService(name, actions, (action) => `{ params: ${action.rules}, handler: async (ctx: Context<${action.validatedType}>) => ${built(action)} }`)}`,
  Classes: ({ name, actions }) => `import { type Context, Service, type ServiceBroker } from "moleculer";
export default class extends Service {
  constructor(broker: ServiceBroker) {
    super(broker);
    this.parseServiceSchema(${plainService(name, actions, ({ rules, key }) => `{ params: ${rules}, handler: this.${key} }`, "").replace(/;\n$/, "")});
  }
${lines(actions, (action) => `  async ${action.key}(ctx: Context<${action.validatedType}>) { return ${built(action)}; }`)}
}`,
  JavaScript: ({ name, actions }) =>
    plainService(
      name,
      actions,
      (action) => `{ params: ${action.rules}, handler: async (ctx) => ${built(action)} }`,
      "module.exports =",
    ),
  defineService: defined(""),
  "defineService, using this": defined("this.logger.info(ctx.id);"),
  "defineService, with rules": ({ name, actions }) => `import { defineService } from "moleculer-contracts";
export default defineService(${plainService(name, actions, (action) => `{ params: ${action.rules}, handler: async (ctx) => ${built(action)} }`, "").replace(/;\n$/, "")});
`,
};

/** A project whose results must all be inferred. */
export function writeServices(spelling, size) {
  const services = describeServices(size);
  const isScript = spelling === "JavaScript";
  const files = services.map((service) => [
    `services/${service.name}.${isScript ? "js" : "ts"}`,
    spellings[spelling](service, services),
  ]);
  const shared =
    'import { z } from "zod";\nexport const paged = z.object({ page: z.number().int().min(1).default(1), cursor: z.string() });';
  return writeProject({
    ...Object.fromEntries(files),
    "shared.ts": shared,
    "tsconfig.json": {
      compilerOptions: { ...compilerOptions, ...(isScript && { checkJs: true, noImplicitAny: false }) },
      include: ["services"],
    },
  });
}

export function writeShop() {
  const root = writeProject({});
  cpSync(join(repository, "examples/shop/src"), join(root, "src"), { recursive: true });
  return root;
}

let edits = 0;

/** Renames a field of one service's results. In a chain, only the last service has one. */
export function editIn(root) {
  const file = readdirSync(join(root, "services"))
    .map((name) => join(root, "services", name))
    .find((each) => /\blabel\d*:/.test(readFileSync(each, "utf8")));
  return () => writeFileSync(file, readFileSync(file, "utf8").replace(/\blabel\d*(?=:)/g, `label${++edits}`));
}
