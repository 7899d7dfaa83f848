import { type Context, type Dynamic, defineMixin } from "moleculer-contracts";
import type { z } from "zod";

/** By action name: the event that records the command, and the payload that the two share. */
type Commands = Record<string, { event: string; payload: z.ZodType<{ id: string }> }>;

/** One member for each command, told apart by `event`. */
type Stored<Given extends Commands> = {
  [Name in keyof Given]: { event: Given[Name]["event"]; payload: z.output<Given[Name]["payload"]> };
}[keyof Given];

/** Makes an action of each command, which stores its params as an event and then publishes it. */
export function eventSourced<const Given extends Commands>(commands: Given) {
  const actions = Object.entries(commands).map(([name, { event, payload }]) => [
    name,
    {
      params: payload,
      async handler(this: { log: unknown[] }, ctx: Context) {
        const sequence = this.log.push({ event, payload: ctx.params });
        await ctx.emit(event as Dynamic, ctx.params);
        return { sequence };
      },
    },
  ]);

  return defineMixin({
    vars: {} as { log: Stored<Given>[] },
    emits: Object.fromEntries(Object.values(commands).map(({ event, payload }) => [event, payload])),
    created() {
      this.log = [];
    },
    mixins: [{ actions: Object.fromEntries(actions) }],
    actions: {
      /** The stored events of one aggregate, oldest first. */
      history: {
        params: { id: "string" },
        handler(ctx): Stored<Given>[] {
          return this.log.filter(({ payload }) => payload.id === ctx.params.id);
        },
      },
    },
  });
}
