import { z } from "zod";
import { defineAction, defineMixin, defineService } from "../../src";
import { ZodParams } from "../../src/zod";
import { exactly } from "./exactly";

const echo = <Schema extends z.ZodType>(params: Schema) =>
  defineAction({ params, handler: (ctx) => ({ data: ctx.params }) });

function store<Shape extends z.ZodRawShape, Schema extends z.ZodType>(shape: Shape, schema: Schema) {
  const rows: z.output<Schema>[] = [];
  return defineMixin({
    actions: {
      whole: { params: schema, handler: async (ctx) => ({ got: ctx.params }) },
      shape: { params: new ZodParams(shape), handler: (ctx) => ({ got: ctx.params }) },
      bare: { params: shape, handler: (ctx) => ({ got: ctx.params }) },
      cast: { params: schema, handler: (ctx) => rows.push(ctx.params as z.output<Schema>) },
      all: () => rows,
    },
  });
}

defineService({
  name: "posts",
  mixins: [store({ title: z.string() }, z.object({ likes: z.number().default(0) }))],
  actions: { echo: echo(z.object({ id: z.string() })) },
  async started() {
    exactly<{ got: { likes: number } }>()(await this.actions.whole({}));
    exactly<{ got: { title: string } }>()(await this.actions.shape({ title: "a" }));
    exactly<{ got: { title: string } }>()(await this.actions.bare({ title: "a" }));
    exactly<{ likes: number }[]>()(await this.actions.all());
    exactly<{ data: { id: string } }>()(await this.actions.echo({ id: "1" }));
    // @ts-expect-error
    await this.actions.shape({ title: 1 });
  },
});

// @ts-expect-error A result that is declared is still checked.
defineAction({ params: new ZodParams({}, {}, z.string()), handler: () => 1 });
