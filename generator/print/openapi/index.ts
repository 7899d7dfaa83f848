import type { Endpoint, Gateways, Json } from "../../contracts/endpoint";
import { link } from "../../contracts/link";
import type { ActionContract, Model } from "../../contracts/model";
import type { Declarations, Shape } from "../../contracts/shape";
import { compareText } from "../../support/compare";
import type { Warn } from "../../support/diagnostics";
import { fail } from "../../support/diagnostics";
import { limits } from "../../support/limits";
import { describeShape } from "../describe";
import { annotations, SchemaWriter } from "../json-schema";
import type { JsonView } from "../schemas-file";
import { markerKeys, schemasComment } from "../schemas-marker";
import { withoutNull } from "./fields";
import { mergeOver } from "./merge";
import { type Placement, placeParams, printRequest } from "./request";
import { errorName, errorSchema, printResponses } from "./response";
import { signatureOf } from "./signatures";

/** The text of an OpenAPI 3.1 file for what the gateways serve. */
export function printOpenApi(model: Model, gateways: Gateways, json: JsonView, warn: Warn): string {
  const actions = new Map(
    model.services.flatMap(({ name, actions }) =>
      actions.map((action) => [action.name, { action, service: name }]),
    ),
  );
  const served = gateways.endpoints
    .filter(({ isHidden }) => !isHidden)
    .toSorted((left, right) => compareText(left.path, right.path) || compareText(left.method, right.method))
    .map((endpoint) => {
      const { action, service } = actions.get(endpoint.action ?? "") ?? {};
      return { endpoint, action, service, ...signatureOf(endpoint, action, json) };
    });
  const { shapes, declarations } = linkShapes(
    served.flatMap((each) => [each.params, each.json]),
    json.declarations,
  );
  const writer = new SchemaWriter(declarations, "#/components/schemas/", [errorName]);
  const paths: Record<string, Json> = {};
  const components: Json[] = [];
  const ids = new Set<string>();
  for (const [index, { endpoint, action, service, mayBeBytes }] of served.entries()) {
    const [params, result] = shapes.slice(index * 2, index * 2 + 2) as [Shape, Shape];
    const placement = placeParams(endpoint, params, declarations);
    const blocked = action?.paramsSource === "schema" && !endpoint.changes.params ? placement.blocked : [];
    // Where any method will do, those that cannot carry the params are no way in.
    if (
      endpoint.reach !== "alias" &&
      blocked.some((each) => !each.optional && placement.query.includes(each))
    )
      continue;
    if (action) warnOfBlocked(endpoint, action, { ...placement, blocked }, declarations, warn);
    const query = placement.query.filter((each) => !each.optional || !blocked.includes(each));
    const ours = {
      operationId: endpoint.action ?? `${endpoint.method} ${endpoint.path}`,
      tags: [service ?? endpoint.action?.replace(/\.[^.]*$/, "") ?? endpoint.gateway],
      ...summaryOf(action),
      ...printRequest(endpoint, { ...placement, query }, declarations, writer),
      responses: printResponses(endpoint, { json: result, mayBeBytes }, declarations, writer),
    };
    const { components: own, ...operation } = endpoint.overrides.reduce(mergeOver, ours);
    if (own) components.push({ components: own });
    const wish = String(operation.operationId);
    for (let rank = 2; ids.has(String(operation.operationId)); rank++)
      operation.operationId = `${wish}_${rank}`;
    ids.add(String(operation.operationId));
    paths[endpoint.path] = { ...paths[endpoint.path], [endpoint.method]: operation };
  }
  const schemas: [string, Json][] = [[errorName, errorSchema], ...writer.definitions(false)];
  const document = {
    openapi: "3.1.0",
    [markerKeys.openapi]: schemasComment,
    info: { title: gateways.names.join(", ") || "API", version: "1.0.0" },
    paths,
    components: { schemas: Object.fromEntries(schemas.sort(([left], [right]) => compareText(left, right))) },
  };
  const text = JSON.stringify([...components, ...gateways.overrides].reduce(mergeOver, document), null, 2);
  if (text.length > limits.outputSize)
    fail(
      "output-limit",
      `The OpenAPI file would be over ${limits.outputSize} characters long. Narrow the gateway's whitelist.`,
    );
  return `${text}\n`;
}

/** Only a type that is used twice keeps its name. */
function linkShapes(
  shapes: Shape[],
  declarations: Declarations,
): { shapes: Shape[]; declarations: Declarations } {
  const events = shapes.map((payload) => ({ name: "", payload, payloadSource: "none" as const }));
  const linked = link({ services: [], events, declarations });
  return { shapes: linked.events.map(({ payload }) => payload), declarations: linked.declarations };
}

/** The first paragraph of an action's comment is its summary. */
function summaryOf(action: ActionContract | undefined): Json {
  if (!action?.doc) return {};
  const [first = "", ...rest] = action.doc.text.split(/\n\s*\n/);
  return {
    ...(first && { summary: first.replace(/\s*\n\s*/g, " ") }),
    ...annotations({ ...action.doc, text: rest.join("\n\n") }),
  };
}

function warnOfBlocked(
  { method, path, reach, place }: Endpoint,
  { name }: ActionContract,
  placement: Placement,
  declarations: Declarations,
  warn: Warn,
): void {
  for (const field of placement.blocked) {
    const where = placement.path.includes(field) ? "path" : "query";
    if (reach !== "alias" && where === "query") continue;
    const route = reach === "alias" ? `${method.toUpperCase()} ${path}` : path;
    const message = `${route} gives "${field.name}" to ${name} as text from the ${where}, which never passes as ${describeShape(withoutNull(field.shape), declarations, 40)}. Convert it, with convert: true or z.coerce.`;
    warn("unreachable-param", message, place);
  }
}
