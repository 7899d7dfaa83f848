export const actionsPerService = 10;

/** One action. Its number stands in its field names, so that no compiler cache serves two of them. */
function action(service, index) {
  const n = service * actionsPerService + index;
  return {
    key: `action${index}`,
    name: `service${service}.action${index}`,
    /** The name of the constant that holds its ZodParams. */
    constant: `params${n}`,
    shape: `{ id${n}: z.string(), limit: z.number().default(10), filter: z.object({ tag${n}: z.array(z.string()), range: z.object({ from${n}: z.number(), to: z.number().optional() }) }) }`,
    paramsType: `{ id${n}: string; limit?: number | undefined; filter: { tag${n}: string[]; range: { from${n}: number; to?: number | undefined } } }`,
    rules: `{ id${n}: "string", limit: { type: "number", default: 10 }, filter: { type: "object", props: { tag${n}: "string[]", range: { type: "object", props: { from${n}: "number", to: "number|optional" } } } } }`,
    validatedType: `{ id${n}: string; limit: number; filter: { tag${n}: string[]; range: { from${n}: number; to?: number } } }`,
    params: `{ id${n}: "a", filter: { tag${n}: ["b"], range: { from${n}: 1 } } }`,
    resultType: `{ total${n}: number; label: string }`,
    /** A handler's result, given the expression that holds its params. */
    result: (params) => `{ total${n}: ${params}.limit, label: ${params}.id${n} }`,
    resultField: `total${n}`,
  };
}

/** Describes a project of `size` actions as source fragments, from which each peer's files are written. */
export const describeServices = (size) =>
  Array.from({ length: Math.ceil(size / actionsPerService) }, (_, service) => ({
    name: `service${service}`,
    actions: Array.from({ length: actionsPerService }, (_, index) => action(service, index)),
  }));

export const lines = (items, write) => items.map(write).join("\n");

/** One file for each service. */
export const filePerService = (services, folder, write) =>
  Object.fromEntries(services.map((service) => [`${folder}/${service.name}.ts`, write(service)]));

/** A Moleculer service whose actions have moleculer-zod-validator's ZodParams, result types included. */
export const serviceSource = ({ name, actions }) => `import type { Context } from "moleculer";
import { ZodParams } from "moleculer-zod-validator";
import { z } from "zod";
${lines(actions, (action) => `export const ${action.constant} = new ZodParams(${action.shape}, {}, {} as ${action.resultType});`)}
export default {
  name: "${name}",
  actions: {
${lines(
  actions,
  ({ key, constant, result }) =>
    `    ${key}: { params: ${constant}.schema, handler: (ctx: Context<typeof ${constant}.context>) => (${result("ctx.params")}) },`,
)}
  },
};
`;
