import { expect, test } from "vitest";
import { createProject } from "../support/project";

const code = `import { Service, type ServiceBroker } from "moleculer-contracts";
  declare module "moleculer-contracts" { interface EventsMapping { "a.seen": { id: string }; "a.left": { id: string }; "a.came": { id: string } } }
  export class Log extends Service {
    constructor(broker: ServiceBroker) {
      super(broker);
      this.parseServiceSchema({ name: "log", events: {
        "a.seen"(payload: { id: string }, sender: string) { return payload.id + sender; },
        // @ts-expect-error
        "a.left"(payload: { id: number }) { return payload.id; },
        // @ts-expect-error
        "a.came"(ctx) { return ctx.params.name; },
      } });
    }
  }`;

test.each(["5.4", 7])(
  "on Moleculer 0.14 a listener may take the bare payload (TypeScript %s)",
  (compiler) => {
    expect(createProject({ "log.ts": code }).compile(compiler)).toBe("");
  },
);
