import { describeServices, filePerService, lines } from "../support/actions.mjs";
import { compilerOptions, writeProject } from "../support/project.mjs";

const chainLength = 10;

/**
 * A project whose results must all be inferred. With `isChained`, each action returns the result of its
 * namesake in the next service, ten services deep; only the last of them builds a value.
 */
export function writeServices(size, isChained) {
  const services = describeServices(size);
  const body = (service, action, index) => {
    const position = services.indexOf(service);
    const next =
      isChained && (position + 1) % chainLength !== 0 ? services[position + 1]?.actions[index] : undefined;
    return next ? `ctx.call("${next.name}", ${next.params})` : `(${action.result("ctx.params")})`;
  };
  const source = (service) => `import type { Context } from "moleculer";
import { ZodParams } from "moleculer-zod-validator";
import { z } from "zod";
${lines(service.actions, ({ constant, shape }) => `const ${constant} = new ZodParams(${shape});`)}
export default {
  name: "${service.name}",
  actions: {
${lines(
  service.actions,
  (action, index) =>
    `    ${action.key}: { params: ${action.constant}.schema, handler: async (ctx: Context<typeof ${action.constant}.context>) => ${body(service, action, index)} },`,
)}
  },
};
`;
  return writeSources(services, source);
}

/**
 * The same actions with no annotation at all, in `defineService`. With `usesThis`, each handler logs, so the
 * generator must have the whole definition inferred, as the compiler does.
 */
export function writeDefinedServices(size, usesThis) {
  const source = (service) => `import { defineService } from "moleculer-contracts";
import { ZodParams } from "moleculer-contracts/zod";
import { z } from "zod";
export default defineService({
  name: "${service.name}",
  actions: {
${lines(service.actions, ({ key, shape, result }) => `    ${key}: { params: new ZodParams(${shape}), async handler(ctx) { ${usesThis ? "this.logger.info(ctx.id);" : ""} return ${result("ctx.params")}; } },`)}
  },
});
`;
  return writeSources(describeServices(size), source);
}

function writeSources(services, source) {
  return writeProject({
    ...filePerService(services, "services", source),
    "tsconfig.json": { compilerOptions, include: ["services"] },
  });
}
