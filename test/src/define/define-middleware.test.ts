import { describe, expect, test } from "vitest";
import { setups } from "../../support/brokers";

const service = { name: "test", actions: { name: (ctx) => ctx.actionName ?? "unnamed" } };

describe.each(setups.filter(({ zod }) => zod === 4))(
  "on Moleculer $moleculer",
  ({ defineMiddleware, start }) => {
    const nameWith = async (middleware) =>
      (await start(service, { middlewares: [defineMiddleware(middleware)] })).call("test.name");

    test("only a wrapped action's context is named", async () => {
      expect(await nameWith({ localAction: (next) => (ctx) => next(ctx) })).toBe("test.name");
      expect(await nameWith({ localAction: (next) => next })).toBe("unnamed");
    });

    test("hooks have the broker as this", async () => {
      const localAction = function () {
        return async () => typeof this.waitForServices;
      };
      expect(await nameWith({ localAction })).toBe("function");
    });

    test("a factory may decline", async () => expect(await nameWith(() => undefined)).toBe("unnamed"));

    test("mistakes are named", async () => {
      expect(() => defineMiddleware("Cacher")).toThrow("A middleware is an object of hooks");
      const localAction = (next, action) => (action.name === "test.name" ? undefined : next);
      await expect(nameWith({ name: "Guard", localAction })).rejects.toThrow(
        'localAction of the middleware Guard returned no handler for "test.name"',
      );
    });
  },
);
