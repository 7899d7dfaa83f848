import type { Endpoint, Json } from "../../contracts/endpoint";
import type { Declarations, Shape } from "../../contracts/shape";
import { isKeyword, variantsOf } from "../../contracts/shape-queries";
import type { SchemaWriter } from "../json-schema";
import { withoutNull } from "./fields";
import { binary } from "./request";

export const errorName = "MoleculerError";

export const errorSchema = {
  type: "object",
  properties: {
    name: { type: "string" },
    message: { type: "string" },
    code: { description: "The status, for Moleculer's own errors.", type: ["number", "string"] },
    type: { description: "Such as VALIDATION_ERROR.", type: ["string", "null"] },
    data: { description: "For a validation error, the list of faults." },
  },
  required: ["name", "message"],
};

/** A result as the gateway sends it: `json` is `never` where it is always bytes. */
export interface Answer {
  json: Shape;
  mayBeBytes: boolean;
}

export function printResponses(
  endpoint: Endpoint,
  { json, mayBeBytes }: Answer,
  declarations: Declarations,
  writer: SchemaWriter,
): Json {
  const { statuses, responseType, changes, action } = endpoint;
  const data = withoutNull(json);
  const mayBeEmpty = variantsOf(json, declarations).some((each) => isKeyword(each, "null"));
  const isText = responseType !== undefined && !/json|\*/.test(responseType);
  const content = {
    ...(!isKeyword(data, "never") && {
      [responseType ?? "application/json"]: {
        schema:
          isText && !isStructured(data, declarations) ? { type: "string" } : writer.schemaOf(data, false),
      },
    }),
    ...(mayBeBytes && { [responseType ?? "application/octet-stream"]: { schema: binary } }),
  };
  const hasContent = Object.keys(content).length > 0;
  const success = (status: string) =>
    hasContent && status !== "204"
      ? {
          description: mayBeEmpty ? "The result, or an empty body where there is none." : "The result.",
          content,
        }
      : { description: "An empty body." };
  if (action === undefined) return { default: { description: "Whatever the alias's own function sends." } };
  const error = { schema: { $ref: `#/components/schemas/${errorName}` } };
  return {
    ...Object.fromEntries(statuses.map((status) => [status, success(status)])),
    default: changes.errors
      ? { description: "An error, as the gateway's onError sends it." }
      : { description: "An error.", content: { "application/json": error } },
  };
}

const isStructured = (shape: Shape, declarations: Declarations) =>
  variantsOf(shape, declarations).some(({ kind }) => kind === "object" || kind === "array");
