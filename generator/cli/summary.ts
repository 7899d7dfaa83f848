import type { Model } from "../contracts/model";
import { isKeyword } from "../contracts/shape-queries";
import { count } from "./terminal";

export type Summary = ReturnType<typeof summarize>;

export function summarize({ services, events }: Model, changedByJson: number) {
  const actions = services
    .flatMap((service) => service.actions)
    .filter((action) => action.visibility !== "private");
  return {
    services: services.length,
    actions: actions.length,
    events: events.length,
    untypedParams: actions.filter(
      (action) => action.paramsSource === "none" || isKeyword(action.params, "any", "unknown"),
    ).length,
    untypedResults: actions.filter((action) => isKeyword(action.result, "any", "unknown")).length,
    changedByJson,
  };
}

export function formatSummary(summary: Summary): string {
  const { services, actions, events, untypedParams, untypedResults, changedByJson } = summary;
  const totals = [count(services, "service"), count(actions, "action"), count(events, "event")].join(", ");
  const wire =
    changedByJson > 0 ? `; JSON changes ${count(changedByJson, "contract")} (see --serializer json)` : "";
  return `${totals}; untyped: ${untypedParams} params, ${count(untypedResults, "result")}${wire}`;
}
