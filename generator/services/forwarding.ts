import type { Evaluator, Intercept } from "../evaluate/evaluator";
import { callFunction, enter } from "../evaluate/language/calls";
import { callNative } from "../evaluate/natives/functions";
import type { Scope } from "../evaluate/scope";
import type { Described, FunctionValue, Member, ObjectValue, Origin, Value } from "../evaluate/value";
import { member, newObject, unknown } from "../evaluate/value-builders";
import { alternatives } from "../evaluate/value-queries";
import { ts } from "../load/compiler";
import {
  accessedKey,
  isAccess,
  isFromPackage,
  isThis,
  outermost,
  parametersOf,
  walk,
  written,
} from "../load/syntax";
import type { ServiceDefinition } from "./definitions";
import { methodOf } from "./owners";

/** A function about to be run, with what it is given. */
export interface Invocation {
  value: FunctionValue;
  args: Value[];
  self: Value;
}

/** A call that a function makes to a function that we know. */
export interface InnerCall {
  node: ts.CallExpression;
  callee: FunctionValue | Described;
  args: Value[];
  self: Value;
  /** The function was handed in, as a wrapper's is, and is not named where it is called. */
  isIndirect: boolean;
}

/** What an argument is to the handler that a broker called. */
export type Role = "context" | "params";

export interface Trace {
  calls: InnerCall[];
  /** Where a function that was handed in goes to code that we cannot follow. */
  escapes: ts.Node[];
}

/** Methods of lists, which call their argument, where the others call themselves. */
const listMethods = /^(?:map|flatMap|forEach|filter|reduce|find|some)$/;

/**
 * Finds where a handler passes its context on to. The evaluator runs it dry, with a marked context and the
 * variables that it closed over, so that `call`, `apply`, `bind`, spreads and tables need no rules of their own.
 */
export class Forwarding {
  private readonly context: ObjectValue;
  private readonly params: Value;
  private readonly selves = new Map<ServiceDefinition, Value>();
  private readonly traces = new WeakMap<Invocation, Trace>();

  constructor(
    private readonly evaluator: Evaluator,
    origin: Origin,
  ) {
    this.params = unknown(origin);
    this.context = { ...newObject(origin, [["params", member(this.params)]]), gaps: [unknown(origin)] };
  }

  /** A function of a service, as a broker calls it. `first` is its first argument, if that is one that we follow. */
  invocation(value: FunctionValue, service: ServiceDefinition, first?: Role): Invocation {
    const args = Array.from({ length: 4 }, (_, index) =>
      index === 0 && first ? this[first] : unknown(value),
    );
    return { value, args, self: this.selfOf(service, value) };
  }

  /** The role of each parameter of the function that is run. */
  rolesOf({ callee, args }: Pick<InnerCall, "callee" | "args">): (Role | undefined)[] {
    return [...((callee.kind === "function" && callee.boundArgs) || []), ...args].map((arg) =>
      (["context", "params"] as const).find((role) => alternatives(arg).includes(this[role])),
    );
  }

  trace(invocation: Invocation): Trace {
    const trace = this.traces.get(invocation) ?? this.run(invocation);
    this.traces.set(invocation, trace);
    return trace;
  }

  private run({ value, args, self }: Invocation): Trace {
    const { evaluator } = this;
    const trace: Trace = { calls: [], escapes: [] };
    if (isFromPackage(value.node) || !mayForward(value, args)) return trace;
    const isInside = (node: ts.Node) =>
      node !== value.node && ts.findAncestor(node, (holder) => holder === value.node) !== undefined;
    const intercept: Intercept = (callee, given, origin, receiver) => {
      const { node } = origin;
      if (callee.kind === "function" && isInside(callee.node)) return undefined;
      const native = callee.kind === "external" ? callNative(evaluator, callee, given, origin) : undefined;
      if (native) return native;
      if (!ts.isCallExpression(node) || !isInside(node)) return unknown(origin);
      const isKnown = callee.kind === "function" || callee.kind === "builtin";
      if (isKnown && !listMethods.test(accessedKey(written(node.expression)) ?? "")) {
        trace.calls.push({
          node,
          callee,
          args: given,
          self: receiver ?? unknown(origin),
          isIndirect: isIndirect(node.expression, origin.scope),
        });
      }
      for (const [index, arg] of given.entries()) {
        const written = node.arguments[index];
        if (arg.kind !== "function") continue;
        if (isInside(arg.node)) enter(evaluator, arg, origin);
        else if (!isKnown && written && isIndirect(written, origin.scope)) trace.escapes.push(node);
      }
      return unknown(origin);
    };
    evaluator.dryRun(value, intercept, () => callFunction(evaluator, value, args, value, self));
    return trace;
  }

  /** `this` has the service's methods, and those of the class that it was written as. */
  private selfOf(service: ServiceDefinition, { owner }: FunctionValue): Value {
    const known = this.selves.get(service);
    if (known && (!owner || (known.kind === "object" && known.instanceOf))) return known;
    const origin = { node: service.node, scope: undefined };
    const instance = service.instance?.kind === "object" ? service.instance : undefined;
    const methods = [...service.methods].map(([name, held]): [string, Member] => [
      name,
      member(methodOf(service, name) ?? held.value, held),
    ]);
    const instanceOf = instance?.instanceOf ?? owner;
    const self = {
      ...newObject(origin, [...(instance?.members ?? []), ...methods]),
      gaps: [unknown(origin)],
      ...(instanceOf && { instanceOf }),
    };
    this.selves.set(service, self);
    return self;
  }
}

/** The invocation that a call makes, unless it goes to a package. */
export function invocationOf({ callee, args, self }: InnerCall): Invocation | undefined {
  return callee.kind === "function" && !isFromPackage(callee.node)
    ? { value: callee, args, self }
    : undefined;
}

/** Spares the run for a function that can hand nothing on: it would evaluate every module that it names. */
function mayForward({ node, scope, boundArgs = [] }: FunctionValue, args: Value[]): boolean {
  if (scope.calls().length > 0 || [...boundArgs, ...args].some(({ kind }) => kind === "function"))
    return true;
  const [first] = parametersOf(node);
  const name = first && ts.isIdentifier(first.name) ? first.name.text : "params";
  let isHandedOn = false;
  walk(node, (part) => {
    if (!ts.isIdentifier(part) || part === first?.name || (part.text !== name && part.text !== "arguments"))
      return;
    const holder = outermost(part).parent;
    const whole = accessedKey(holder) === "params" ? outermost(holder).parent : holder;
    const isSent =
      ts.isCallExpression(whole) && /^(?:emit|broadcast)$/.test(accessedKey(whole.expression) ?? "");
    isHandedOn ||=
      !isSent &&
      (ts.isCallExpression(whole) || ts.isSpreadElement(whole) || ts.isArrayLiteralExpression(whole));
  });
  return isHandedOn;
}

/** Whether a function is reached through a parameter, a local variable or a computed key. */
function isIndirect(expression: ts.Expression, scope: Scope | undefined): boolean {
  let root = written(expression);
  for (; isAccess(root); root = written(root.expression)) if (accessedKey(root) === undefined) return true;
  if (!ts.isIdentifier(root)) return !isThis(root);
  let holder = scope;
  while (holder && !holder.variables.has(root.text)) holder = holder.parent;
  return holder !== undefined && !ts.isSourceFile(holder.frame.node);
}
