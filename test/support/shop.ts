import { strictOptions } from "./project";

/** A project whose contracts hold everything that JSON, or another repository, could get wrong. */
export const shop = {
  "node_modules/money/package.json": {
    name: "money",
    version: "1.0.0",
    main: "index.js",
    types: "index.d.ts",
  },
  "node_modules/money/index.js": `exports.Money = class { constructor(cents) { this.cents = cents; } toJSON() { return this.cents + "c"; } };`,
  "node_modules/money/index.d.ts": `
    export declare class Money { private cents; constructor(cents: number); toJSON(): string; add(other: Money): Money }
    export interface Rate { currency: string; factor: number }
    export interface Quote { rate: Rate; at: Date }`,
  "src/model.ts": `
    export enum Status { Open = "open", Paid = "paid" }
    export class Line {
      constructor(public sku: string, public amount: number) {}
      get label() { return this.sku + this.amount; }
      triple = () => this.amount * 3;
      double() { return this.amount * 2; }
    }
    export class Point { x = 1; y = 2; }
    export class Tags extends Array<string> {}
    export class Refusal extends Error { code = 7; }
    /** A shelf, and those below it. */
    export interface Shelf { name: string; built: Date; below: Shelf[] }`,
  "src/services/shop.service.ts": `
    import { Readable } from "node:stream";
    import type { Context } from "moleculer-contracts";
    import { ZodParams } from "moleculer-contracts/zod";
    import { Money, type Quote, type Rate } from "money";
    import { z } from "zod";
    import { Line, Point, Refusal, type Shelf, Status, Tags } from "../model";

    const order = new ZodParams({
      /** The order's number. */
      id: z.string(),
      status: z.enum(["open", "paid"]).optional(),
      since: z.coerce.date().optional(),
    });
    const book = new ZodParams({ slots: z.array(z.object({ at: z.date() })), big: z.bigint().optional() });
    const rate: Rate = { currency: "EUR", factor: 1 };

    export default {
      name: "shop",
      actions: {
        /** Looks an order up. */
        order: {
          params: order.schema,
          handler: (ctx: Context<typeof order.context>) => ({
            id: ctx.params.id, status: Status.Open as Status, at: new Date(0), lines: [new Line("a", 2)], total: new Money(5),
          }),
        },
        plain: () => ({ rate, point: new Point(), status: Status.Paid as Status, pair: [1, "a"] as [number, string], key: "k-1" as \`k-\${number}\` }),
        quote: (): Quote => ({ rate, at: new Date(0) }),
        shelf: { handler: (ctx: Context<{ like?: string }>): Shelf => ({ name: "a", built: new Date(0), below: [{ name: "b", built: new Date(1), below: [] }] }) },
        odd: () => ({
          map: new Map([["a", 1]]), set: new Set([1]), pattern: /a/, error: new Error("no"), refusal: new Refusal("no"),
          bytes: Buffer.from("ab"), view: new Uint8Array(2), url: new URL("https://example.com/"), tags: Tags.from(["a"]) as Tags,
          gone: undefined as string | undefined, holes: [1, undefined], run: () => 1,
          own: { secret: 1, toJSON: () => ({ shown: new Date(0) }) }, byDay: { monday: new Date(0) } as Record<string, Date>,
        }),
        memory: () => process.cpuUsage(),
        nothing() {},
        /** @deprecated Use order. */
        maybe: () => undefined as Date | undefined,
        download: () => Readable.from(["a"]),
        count: () => ({ total: 1n }),
        book: { params: book.schema, handler: () => true },
        remind: { params: { at: { type: "date", convert: true } }, handler: () => true },
        inside: { visibility: "protected", params: { at: "date" }, handler: () => new Date(0) },
        hidden: { visibility: "private", handler: () => new Date(0) },
      },
      events: {
        /** An order was paid. */
        "order.paid"(ctx: Context<{ id: string; at: Date }>) { Object.assign(globalThis, { heard: ctx.params }); },
      },
    } as const;`,
  "calls.ts": `
    import { ServiceBroker } from "moleculer";
    import { ZodValidator } from "moleculer-contracts/zod";
    import shop from "./src/services/shop.service";

    const calls = { order: { id: "1", since: new Date(0) }, plain: {}, quote: {}, shelf: {}, odd: {}, memory: {}, nothing: {}, maybe: {}, remind: { at: new Date(0) } };
    (async () => {
      const [host, guest] = ["host", "guest"].map(
        (nodeID) => new ServiceBroker({ nodeID, transporter: "Fake", logger: false, validator: new ZodValidator() as never }),
      );
      host.createService(shop as never);
      await Promise.all([host.start(), guest.start()]);
      await guest.waitForServices("shop", 10_000, 20);
      const results: Record<string, unknown> = {};
      for (const [name, params] of Object.entries(calls)) results[name] = await guest.call("shop." + name, params);
      const failures: Record<string, unknown> = {};
      const book = () => ({ slots: [{ at: new Date(0) }] });
      failures.localBook = await host.call("shop.book", book());
      failures.book = await guest.call("shop.book", book()).catch((error) => error.name);
      failures.count = await guest.call("shop.count", {}, { timeout: 2000 }).catch((error) => error.name);
      const isLocalDate = ((await host.call("shop.order", { id: "1" })) as any).at instanceof Date;
      await guest.emit("order.paid", { id: "1", at: new Date(0) });
      while (!(globalThis as any).heard) await new Promise((resolve) => setTimeout(resolve, 10));
      const kinds = { at: typeof (results.order as any).at, heardAt: typeof (globalThis as any).heard.at };
      console.log(JSON.stringify({ calls, results, failures, isLocalDate, kinds, heard: (globalThis as any).heard }));
      await Promise.all([host.stop(), guest.stop()]);
    })();`,
  "tsconfig.json": {
    compilerOptions: {
      target: "es2022",
      module: "node16",
      strict: true,
      skipLibCheck: true,
      noEmit: true,
      types: ["node"],
    },
    include: ["src"],
  },
};

/** Type-level equality, for the files that the tests compile. */
export const exactly = `
  type Same<Left, Right> = (<Probe>() => Probe extends Left ? 1 : 2) extends <Probe>() => Probe extends Right ? 1 : 2 ? true : false;
  const exactly = <Wanted>() => <Got>(_value: Got, ..._proof: Same<Got, Wanted> extends true ? [] : [never]) => {};`;

/** Settings for projects that need no DOM and no Node.js typings, which are slow to load. */
export const lightOptions = { ...strictOptions, types: [], lib: ["es2022"] };
