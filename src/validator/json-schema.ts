import { type AnyZod, dialectOf } from "../zod/dialect";

const $schema = "https://json-schema.org/draft/2020-12/schema";

/**
 * The input side of a schema, for other nodes and `$node.actions`. A schema that cannot be described is
 * published as one that admits anything: a description is never worth a failed start.
 */
export function publishedForm(schema: AnyZod, onFailure: (error: unknown) => void): object {
  try {
    const described =
      dialectOf(schema)?.jsonSchema(schema) ??
      schema["~standard"].jsonSchema?.input({ target: "draft-2020-12" });
    // Through text, since Moleculer drops any object that it meets twice, and cannot send a BigInt.
    const withoutBigInt = (_: string, value: unknown) => (typeof value === "bigint" ? undefined : value);
    return JSON.parse(JSON.stringify({ $schema, ...described }, withoutBigInt));
  } catch (error) {
    onFailure(error);
    return { $schema };
  }
}
