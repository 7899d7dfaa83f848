import { filePerService, lines, serviceSource } from "../support/actions.mjs";

// Each peer gives the files that define the actions, what a calling file starts with, and one call.
// Those that complete names also give the lines to complete, with ^ at the cursor.

const contracts = {
  definitions: (services) => ({
    "api/contracts.gen.ts": `import type {} from "moleculer-contracts";
export interface ActionsMapping {
${lines(
  services,
  ({ name, actions }) =>
    `  ${name}: {\n${lines(actions, (action) => `    ${action.key}: (params: ${action.paramsType}) => ${action.resultType};`)}\n  };`,
)}
}
export interface EventsMapping {}
type Contracts = { actions: ActionsMapping; events: EventsMapping };
declare const contractsId: unique symbol;
declare module "moleculer-contracts" {
  interface GeneratedContracts { [contractsId]: Contracts }
}`,
  }),
  header: () => `import type { Context } from "moleculer-contracts";\ndeclare const ctx: Context;`,
  call: (action) => `ctx.call("${action.name}", ${action.params})`,
  completeName: (service) => `ctx.call("${service.name}.^")`,
  completeParams: (action) => `ctx.call("${action.name}", { ^ })`,
};

const plain = {
  definitions: (services) =>
    filePerService(services, "api", ({ actions }) =>
      lines(
        actions,
        (action) =>
          `export declare function ${action.key}(params: ${action.paramsType}): Promise<${action.resultType}>;`,
      ),
    ),
  header: ({ name }) => `import * as ${name} from "../api/${name}";`,
  call: (action) => `${action.name}(${action.params})`,
};

const byHand = {
  definitions: (services) => filePerService(services, "api", serviceSource),
  header: ({ name, actions }) => `import type { Context } from "moleculer";
import type { ${actions.map((action) => action.constant).join(", ")} } from "../api/${name}";
declare const ctx: Context;`,
  call: ({ name, constant, params }) =>
    `ctx.call<typeof ${constant}.return, typeof ${constant}.call>("${name}", ${params})`,
};

const trpc = {
  definitions: (services) => ({
    ...filePerService(
      services,
      "api",
      ({ name, actions }) => `import { z } from "zod";
import { t } from "./trpc";
export const ${name} = t.router({
${lines(actions, ({ key, shape, result }) => `  ${key}: t.procedure.input(z.object(${shape})).query(({ input }) => (${result("input")})),`)}
});`,
    ),
    "api/trpc.ts": `import { initTRPC } from "@trpc/server";\nexport const t = initTRPC.create();`,
    "api/client.ts": `import { createTRPCClient } from "@trpc/client";
import { t } from "./trpc";
${lines(services, ({ name }) => `import { ${name} } from "./${name}";`)}
const router = t.router({ ${services.map(({ name }) => name).join(", ")} });
export const client = createTRPCClient<typeof router>({ links: [] });`,
  }),
  header: () => `import { client } from "../api/client";`,
  call: (action) => `client.${action.name}.query(${action.params})`,
  completeName: (service) => `client.${service.name}.^`,
  completeParams: (action) => `client.${action.name}.query({ ^ })`,
};

export const peers = { contracts, plain, byHand, trpc };

/** A peer's definitions under `api/`, and under `calls/` one call of each action, whose result is used. */
export const projectFiles = (peer, services) => ({
  ...peer.definitions(services),
  ...filePerService(
    services,
    "calls",
    (service) => `${peer.header(service)}
export async function run() {
${lines(service.actions, (action) => `  const ${action.key}: number = (await ${peer.call(action)}).${action.resultField};`)}
}`,
  ),
});
