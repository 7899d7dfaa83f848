import type { Model } from "../contracts/model";
import { actionsOf, messagesOf } from "../contracts/model";
import { isKeyword } from "../contracts/shape-queries";
import type { Place } from "../support/diagnostics";
import { count, printable, shownPlace } from "./terminal";

export type Summary = ReturnType<typeof summarize>;

/** A contract's params, result or payload that has no type, and why. */
export interface Untyped {
  name: string;
  part: "params" | "result" | "payload";
  message: string;
  place?: Place | undefined;
}

const callableIn = (model: Model) => actionsOf(model).filter((action) => action.visibility !== "private");

export function untypedIn(model: Model): Untyped[] {
  const unpublished = { message: "its node publishes none" };
  const actions = callableIn(model).flatMap(
    ({ name, params, paramsSource, result, takesNoParams, untyped }): Untyped[] => [
      ...(!takesNoParams && (paramsSource === "none" || isKeyword(params, "any", "unknown"))
        ? [{ name, part: "params" as const, ...(untyped?.params ?? unpublished) }]
        : []),
      ...(isKeyword(result, "any", "unknown")
        ? [{ name, part: "result" as const, ...(untyped?.result ?? unpublished) }]
        : []),
    ],
  );
  const events = messagesOf(model).filter(({ payloadSource }) => payloadSource === "none");
  return [
    ...actions,
    ...events.map(
      ({ name, place }): Untyped => ({
        name,
        part: "payload",
        message: "no emits entry, schema or annotation states one",
        place,
      }),
    ),
  ];
}

export function summarize(model: Model, changedByJson: number) {
  const actions = callableIn(model);
  const untyped = untypedIn(model);
  return {
    services: model.services.length,
    actions: actions.length,
    events: model.events.length,
    ...(model.channels && { channels: model.channels.length }),
    withoutParams: actions.filter((action) => action.takesNoParams).length,
    untypedParams: untyped.filter(({ part }) => part === "params").length,
    untypedResults: untyped.filter(({ part }) => part === "result").length,
    changedByJson,
  };
}

export function formatSummary(summary: Summary): string {
  const { services, actions, events, channels, withoutParams, untypedParams, untypedResults, changedByJson } =
    summary;
  const totals = [
    count(services, "service"),
    count(actions, "action"),
    count(events, "event"),
    ...(channels ? [count(channels, "channel")] : []),
  ].join(", ");
  const bare =
    withoutParams > 0 ? `; ${withoutParams} ${withoutParams === 1 ? "takes" : "take"} no params` : "";
  const wire =
    changedByJson > 0 ? `; JSON changes ${count(changedByJson, "contract")} (see --serializer json)` : "";
  return `${totals}${bare}; untyped: ${untypedParams} params, ${count(untypedResults, "result")}${wire}`;
}

export function formatUntyped({ name, part, message, place }: Untyped): string {
  return printable(`${place ? `${shownPlace(place)} - ` : ""}untyped ${part} of ${name}: ${message}`);
}
