import type { TypeQueries } from "../checker/type-queries";
import type { FunctionValue } from "../evaluate/value";
import type { ActionDefinition, ListenerDefinition } from "../services/definitions";
import { getsContext } from "../services/events";
import type { Forwarding, Invocation } from "../services/forwarding";
import { type Delegate, delegatesOf, innermost } from "./delegates";
import { Uses } from "./uses/uses";

type Definition = ActionDefinition | ListenerDefinition;

/** What is known of an action's or a listener's code before any type is: where it leads, and what it reads. */
export class Handlers {
  private readonly invocations = new Map<Definition, Map<FunctionValue, Invocation>>();
  private readonly delegates = new Map<Definition, Delegate[]>();
  private readonly uses = new Map<Definition, { handler: Uses; before: Uses }>();

  constructor(
    private readonly types: TypeQueries,
    readonly forwarding: Forwarding,
  ) {}

  /** One of a definition's functions, a hook perhaps, as the broker calls it. */
  invocationOf(definition: Definition, value: FunctionValue): Invocation {
    const known = this.invocations.get(definition) ?? new Map<FunctionValue, Invocation>();
    const role = "key" in definition || getsContext(this.types.project, definition) ? "context" : "params";
    const invocation = known.get(value) ?? this.forwarding.invocation(value, definition.service, role);
    this.invocations.set(definition, known.set(value, invocation));
    return invocation;
  }

  delegatesOf(definition: Definition): Delegate[] {
    const value = definition.handler?.value;
    const delegates =
      this.delegates.get(definition) ??
      (value?.kind === "function" ? delegatesOf(this.forwarding, this.invocationOf(definition, value)) : []);
    this.delegates.set(definition, delegates);
    return delegates;
  }

  /** The function that a wrapper was given, where the handler is one. */
  wrappedIn(definition: Definition): FunctionValue | undefined {
    return innermost(this.delegatesOf(definition));
  }

  /** What the handler, with all that it wraps, and the `before` hooks do with the context. */
  usesOf(action: ActionDefinition): { handler: Uses; before: Uses } {
    let uses = this.uses.get(action);
    if (uses) return uses;
    const { checker } = this.types;
    uses = {
      handler: new Uses(checker, action.service).read(action.handler?.value, []),
      before: new Uses(checker, action.service),
    };
    for (const { call, position, role } of this.delegatesOf(action))
      if (call.callee.kind === "function")
        uses.handler.read(call.callee, role === "params" ? ["params"] : [], position);
    for (const hook of action.before) uses.before.read(hook, []);
    this.uses.set(action, uses);
    return uses;
  }

  /** Whether neither the handler nor a `before` hook looks at the params, or hands them to code that may. */
  readsNoParams(action: ActionDefinition): boolean {
    const { handler, before } = this.usesOf(action);
    const isAllFollowed = this.wrappedIn(action) !== undefined;
    return (
      !handler.has(["params"]) && !before.has(["params"]) && (isAllFollowed || !handler.has([], "passed"))
    );
  }

  /** Whether the handler may get another value for a key than the caller sent. */
  mayRewrite(action: ActionDefinition, key: string): boolean {
    const { handler, before } = this.usesOf(action);
    return [handler, before].some(
      (uses) => uses.has(["params"], "changed") || uses.hasWithin(["params", key], "changed"),
    );
  }
}
