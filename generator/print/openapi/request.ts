import type { Endpoint, Json } from "../../contracts/endpoint";
import type { Declarations, Field, Shape } from "../../contracts/shape";
import { keyword, unionOf } from "../../contracts/shape-builders";
import { acceptsEmptyObject, isKeyword, variantsOf } from "../../contracts/shape-queries";
import { annotations, type SchemaWriter } from "../json-schema";
import { fieldsIn, fitsQuery, takesText, withoutFields, withoutNull } from "./fields";

export const variablesIn = (path: string) => [...path.matchAll(/\{(\w+)\}/g)].map(([, name = ""]) => name);

/** Where the params of an action stand in a request. */
export interface Placement {
  path: Field[];
  query: Field[];
  body: Shape | undefined;
  /** Those of `path` and `query` that no text can satisfy. */
  blocked: Field[];
}

export function placeParams(endpoint: Endpoint, params: Shape, declarations: Declarations): Placement {
  const { mergesParams, method, type, bodyTypes, lenientKeys } = endpoint;
  const isUntyped = params.kind === "object" && params.fields.length === 0;
  const partOf = (key: string) =>
    mergesParams || isUntyped
      ? params
      : fieldsIn(params, declarations).find(({ name }) => name === key)?.shape;
  const fieldsOf = (key: string) => fieldsIn(partOf(key) ?? keyword("unknown"), declarations);
  const names = variablesIn(endpoint.path);
  const known = fieldsOf("params");
  const path = names.map(
    (name) => known.find((each) => each.name === name) ?? { name, shape: keyword("string") },
  );
  // moleculer-web 0.11 adds `$filename` and its kin to the params of an upload.
  const others = fieldsOf("query").filter(
    ({ name }) => !(mergesParams && names.includes(name)) && !(type === "multipart" && name.startsWith("$")),
  );
  const isBlocked = (field: Field) =>
    !lenientKeys.has(field.name) &&
    !(path.includes(field)
      ? takesText(field.shape, declarations)
      : fitsQuery(field.shape, declarations, lenientKeys));

  const hasBody =
    type === "call" &&
    bodyTypes.length > 0 &&
    (/^(?:post|put|patch)$/.test(method) ||
      (method === "delete" && (!mergesParams || others.some(isBlocked))));
  const query = hasBody && mergesParams ? [] : others;
  const whole = hasBody ? partOf("body") : undefined;
  const body = whole && mergesParams ? withoutFields(whole, names, declarations) : whole;
  const isEmpty = body?.kind === "object" && body.fields.length === 0 && !body.indexes;
  return { path, query, body: isEmpty ? undefined : body, blocked: [...path, ...query].filter(isBlocked) };
}

export function printRequest(
  endpoint: Endpoint,
  { path, query, body }: Placement,
  declarations: Declarations,
  writer: SchemaWriter,
): Json {
  const parameter = (field: Field, place: "path" | "query") => {
    const variants = variantsOf(field.shape, declarations);
    const isText = takesText(field.shape, declarations);
    const has = (...kinds: string[]) =>
      place === "query" && !isText && variants.some(({ kind }) => kinds.includes(kind));
    const shape = withoutNull(field.shape);
    // A path holds one text, whatever else the action takes.
    const single = unionOf(variants.filter((each) => each.kind !== "array" && !isKeyword(each, "null")));
    const inPath = isKeyword(single, "any", "unknown", "never") ? keyword("string") : single;
    return {
      // The gateway reads a lone `tags=a` as text, and `tags[]=a` as a list.
      name: has("array", "tuple") ? `${field.name}[]` : field.name,
      in: place,
      ...annotations(field.doc),
      ...((place === "path" || !field.optional) && { required: true }),
      ...(place === "query" &&
        !has("array", "tuple") &&
        (has("object") || (!isText && variants.some((each) => isKeyword(each, "object")))) && {
          style: "deepObject",
          explode: true,
        }),
      schema: {
        ...writer.schemaOf(place === "path" ? inPath : shape, true),
        ...(field.default !== undefined && { default: field.default }),
      },
    };
  };
  const parameters = [
    ...path.map((each) => parameter(each, "path")),
    ...query.map((each) => parameter(each, "query")),
  ];
  const requestBody = body
    ? {
        ...(!acceptsEmptyObject(body, declarations) && { required: true }),
        content: Object.fromEntries(
          endpoint.bodyTypes.map((type) => [type, { schema: writer.schemaOf(withoutNull(body), true) }]),
        ),
      }
    : uploadOf(endpoint);
  return { ...(parameters.length > 0 && { parameters }), ...(requestBody && { requestBody }) };
}

export const binary = { type: "string", format: "binary" };

function uploadOf({ type, takesOneFile }: Endpoint): Json | undefined {
  if (type === "call") return undefined;
  const file = takesOneFile ? binary : { type: "array", items: binary };
  const content =
    type === "stream"
      ? { "application/octet-stream": { schema: binary } }
      : { "multipart/form-data": { schema: { type: "object", properties: { file }, required: ["file"] } } };
  return { required: true, content };
}
