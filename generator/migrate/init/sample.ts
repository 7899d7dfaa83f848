import { version } from "../../support/version";

/** The README's sample. Its call of `users.get` has a typo, for the compiler to find. */
export const sampleSources = {
  "src/services/users.service.ts": `import { defineService } from "moleculer-contracts";
import { ZodParams } from "moleculer-contracts/zod";
import { z } from "zod";

export default defineService({
  name: "users",
  actions: {
    get: {
      params: new ZodParams({ id: z.string(), withOrders: z.boolean().default(false) }),
      handler: (ctx) => ({ id: ctx.params.id, name: "Ada" }),
    },
    greet: {
      async handler(ctx) {
        const user = await ctx.call("users.get", { id: "7", withOrder: true });
        return \`Hello, \${user.name}\`;
      },
    },
  },
});
`,
  "src/main.ts": `import { ServiceBroker } from "moleculer-contracts";
import { ZodValidator } from "moleculer-contracts/zod";
import users from "./services/users.service.js";

const broker = new ServiceBroker({ logger: false, validator: new ZodValidator() });
broker.createService(users);
broker.start().then(async () => {
  console.log(await broker.call("users.greet"));
  await broker.stop();
});
`,
};

export const sampleOptions = {
  target: "es2022",
  module: "nodenext",
  strict: true,
  skipLibCheck: true,
  noEmit: true,
  types: ["node"],
};

export const samplePackages = {
  dependencies: { moleculer: "^0.14.36", "moleculer-contracts": `^${version}`, zod: "^4.0.0" },
  devDependencies: { "@types/node": "^20.0.0", tsx: "^4.0.0", typescript: "^7.0.0" },
};
