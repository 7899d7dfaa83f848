import type { ts } from "../load/compiler";
import { actionsByName } from "../services/actions";
import type { ActionDefinition, ServiceDefinition } from "../services/definitions";
import { didYouMean, listOf, nearest } from "../support/suggest";
import type { Finding, UnjudgedReason } from "./findings";
import type { ForeignContracts } from "./foreign";

const nodeActions = ["list", "services", "actions", "events", "health", "options", "metrics"];

const versionless = (name: string) => name.replace(/^v\d+\./, "");

/** Why a name leads to no action that we know. */
export interface Miss {
  unjudged?: UnjudgedReason;
  finding?: Finding;
}

/** Every action name that is known: the project's, Moleculer's own, and those of other contracts. */
export class Catalog {
  readonly names: Set<string>;
  private readonly actions: Map<string, ActionDefinition[]>;
  /** Each prefix, and whether it may have actions that we do not know. */
  private readonly services: Map<string, boolean>;

  constructor(
    private readonly definitions: ServiceDefinition[],
    readonly foreign: ForeignContracts,
    extendsNodeService: boolean,
  ) {
    this.services = new Map([["$node", extendsNodeService], ...foreign.services]);
    for (const { prefix, open } of definitions)
      this.services.set(prefix, open || Boolean(this.services.get(prefix)));
    this.actions = actionsByName(definitions);
    this.names = new Set([
      ...this.actions.keys(),
      ...foreign.actions.keys(),
      ...nodeActions.map((name) => `$node.${name}`),
    ]);
  }

  definitionsOf(name: string): ActionDefinition[] {
    return this.actions.get(name) ?? [];
  }

  /** Whether some definition of a name has a visibility that `isEnough`. Other contracts hold only what can be called. */
  reaches(name: string, isEnough: (action: ActionDefinition) => boolean): boolean {
    const definitions = this.definitionsOf(name);
    return definitions.length === 0 || this.foreign.actions.has(name) || definitions.some(isEnough);
  }

  /** The known services that a name may belong to, the longest prefix first. */
  ownersOf(name: string): { prefix: string; isOpen: boolean }[] {
    const parts = name.split(".");
    const prefixes = parts.map((_, index) => parts.slice(0, index).join(".")).reverse();
    return prefixes.flatMap((prefix) => {
      const isOpen = this.services.get(prefix);
      return isOpen === undefined ? [] : { prefix, isOpen };
    });
  }

  /** The known service that a prefix is most likely meant for: a near miss, or another version. */
  nearestService(prefix: string): string | undefined {
    const known = [...this.services.keys()];
    return known.find((each) => versionless(each) === versionless(prefix)) ?? nearest(prefix, known);
  }

  hasService(fullName: string): boolean {
    return this.services.has(fullName) || this.definitions.some((each) => each.fullName === fullName);
  }

  /** What is wrong with calling a name, if anything. */
  check(name: string, node: ts.Node): Miss {
    if (!this.names.has(name)) return this.explain(name, node);
    if (this.reaches(name, ({ visibility }) => visibility !== "private")) return {};
    const message = `"${name}" is private, so the broker does not find it. Use this.actions.${this.definitionsOf(name)[0]?.key}(...) within its service, or widen its visibility.`;
    return { finding: { isError: true, code: "private-action", message, node } };
  }

  /** For a name that is not among `names`. */
  explain(name: string, node: ts.Node): Miss {
    // Moleculer's manual shows a middleware that sends `users.get@other` to another namespace.
    if (name.includes("@")) return { unjudged: "unknown-service" };
    const owners = this.ownersOf(name);
    const callable = [...this.names].filter((each) =>
      this.reaches(each, ({ visibility }) => visibility !== "private"),
    );
    const open = owners.find(({ isOpen }) => isOpen)?.prefix;
    if (open !== undefined) {
      const start = open === "" ? 0 : open.length + 1;
      const siblings = callable.flatMap((each) =>
        each.startsWith(name.slice(0, start)) ? each.slice(start) : [],
      );
      const meant = nearest(name.slice(start), siblings);
      const message = `"${name}" is not among the actions that could be read, though its service may have others. Did you mean "${name.slice(0, start)}${meant}"?`;
      return {
        unjudged: "open-service",
        ...(meant && { finding: { isError: false, code: "unknown-action", message, node } }),
      };
    }
    const error = (message: string) => ({
      finding: { isError: true, code: "unknown-action", message, node },
    });
    const prefix = owners[0]?.prefix;
    if (prefix) {
      const local = name.slice(prefix.length + 1);
      const actions = callable.flatMap((each) =>
        each.startsWith(`${prefix}.`) ? each.slice(prefix.length + 1) : [],
      );
      const meant = nearest(local, actions) ?? actions.find((each) => each.endsWith(`.${local}`));
      const renamed = this.definitions
        .flatMap((service) => (service.prefix === prefix ? service.actions : []))
        .find(({ key }) => key === local)?.name;
      // `users.admin.list` may well belong to a service `users.admin` that runs elsewhere.
      const group = local.slice(0, local.lastIndexOf(".") + 1);
      if (meant !== undefined || renamed || group === "" || actions.some((each) => each.startsWith(group))) {
        const has = actions.length > 0 ? `It has ${listOf(actions)}.` : "It has none that can be called.";
        const mend = didYouMean(renamed ?? (meant && `${prefix}.${meant}`), has);
        return error(`The service ${prefix} has no action "${local}", so "${name}" is not found. ${mend}`);
      }
    }
    const unprefixed = this.definitions
      .flatMap((service) => (service.prefix === "" ? service.actions : []))
      .find((action) => name === `${action.service.fullName}.${action.name}`);
    if (unprefixed)
      return error(
        `"${name}" is not found, because that service sets $noServiceNamePrefix. Did you mean "${unprefixed.name}"?`,
      );
    const meant =
      callable.find((each) => versionless(each) === versionless(name) || each.endsWith(`.${name}`)) ??
      nearest(name, callable);
    const service = name.includes(".") ? name.slice(0, name.lastIndexOf(".")) : name;
    return { unjudged: "unknown-service", finding: unknownService(service, node, meant) };
  }
}

export function unknownService(service: string, node: ts.Node, meant?: string): Finding {
  const mend = didYouMean(
    meant,
    "If it runs elsewhere, add its folder or its contracts, or declare it in ActionsMapping.",
  );
  const message = `No service "${service}" was found in this project, so nothing sent to it is checked. ${mend}`;
  return { isError: false, code: "unknown-service", message, node, topic: `service ${service}` };
}
