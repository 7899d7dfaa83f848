import type { Model } from "../model/contracts";
import { isKeyword } from "../model/shapes";
import { count } from "./terminal";

export type Summary = ReturnType<typeof summarize>;

export function summarize({ services, events }: Model) {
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
  };
}

export function formatSummary({ services, actions, events, untypedParams, untypedResults }: Summary): string {
  const totals = [count(services, "service"), count(actions, "action"), count(events, "event")].join(", ");
  return `${totals}; untyped: ${untypedParams} params, ${count(untypedResults, "result")}`;
}
