import { isUntyped } from "../../checker/says-something";
import { typeFromShape } from "../../checker/snippets";
import type { TypeQueries } from "../../checker/type-queries";
import type { Shape } from "../../contracts/shape";
import { unionOf } from "../../contracts/shape-builders";
import { warnUnreadable } from "../../evaluate/unreadable";
import type { FunctionValue, Value } from "../../evaluate/value";
import { alternatives, isNullish } from "../../evaluate/value-queries";
import { ts } from "../../load/compiler";
import { hasModifier, isFromPackage, type MethodCall } from "../../load/syntax";
import { sourceNodeOf } from "../../services/actions";
import { builtinIn } from "../../services/builtin";
import type { ActionDefinition, ServiceDefinition } from "../../services/definitions";
import type { BuiltinHosts } from "../builtin-hosts";
import { type Delegate, delegatesOf, innermost } from "../delegates";
import { overloadsOf } from "../handler-overloads";
import { isWrapped, signatureByType } from "../handler-types";
import type { Handlers } from "../handlers";
import type { ValidatedParams } from "../params/validated";
import { declaredResult } from "../params/zod-params";
import { Changes } from "../uses/changes";
import { useOfResult } from "./after-hooks";
import { type Narrowing, narrowingOf } from "./choices";
import { chosenResult, type Written } from "./choosing";
import { declaredElsewhere } from "./declared-elsewhere";
import type { Reading, Returns } from "./returns";
import { Tasks } from "./tasks";

/** Works out what actions and methods give, each when it is first asked for. */
export class Results {
  private readonly tasks: Tasks;

  private readonly narrowings = new Map<ActionDefinition, Narrowing | undefined>();
  private readonly functions = new Map<ActionDefinition, ts.FunctionLikeDeclaration[]>();

  constructor(
    private readonly types: TypeQueries,
    private readonly actions: Map<string, ActionDefinition[]>,
    private readonly hosts: BuiltinHosts,
    private readonly handlers: Handlers,
    private readonly returns: Returns,
    private readonly validated: ValidatedParams,
    private readonly isSend: (call: ts.CallExpression) => boolean,
  ) {
    this.tasks = new Tasks(types.project);
  }

  /** What a name gives. With `params`, to that one call. */
  ofName(name: string, ...params: [Written?]): ts.Type | undefined {
    const actions = this.actions.get(name);
    if (!actions) return declaredElsewhere(this.types, name, ...params);
    return this.types.union(
      actions.map((action) => (params.length > 0 ? this.ofCall(action, params[0]) : this.ofAction(action))),
    );
  }

  /** The awaited result: ZodParams' return type, else that of the last `after` hook, else the handler's. */
  ofAction(action: ActionDefinition): ts.Type {
    const { types } = this;
    const task = { subject: `The result of ${action.name}`, node: sourceNodeOf(action) };
    return this.tasks.once(
      action.service,
      action,
      task,
      types.checker.getUnknownType(),
      () =>
        declaredResult(types, action) ??
        types.union([this.afterHooks(action, action.after.length), ...this.recovered(action)]),
    );
  }

  ofCall(action: ActionDefinition, params: Written): ts.Type {
    const narrowing = this.narrowingOf(action);
    return narrowing
      ? typeFromShape(this.types, chosenResult(this.types, narrowing, narrowing.general, params))
      : this.ofAction(action);
  }

  /** Nothing where every call of the action gives the same. */
  narrowingOf(action: ActionDefinition): Narrowing | undefined {
    if (this.narrowings.has(action)) return this.narrowings.get(action);
    this.narrowings.set(action, undefined);
    const { types } = this;
    const found = narrowingOf(
      types,
      this.handlers,
      this.hosts.of(action.service),
      action,
      (key) => this.validated.alwaysHas(action, key),
      () => new Changes(types, action.service, this.isSend, () => types.checker.getUnknownType()),
    );
    if (!found || (!found.overloads && !found.population) || declaredResult(types, action)) return undefined;
    const subject = `The result of ${action.name}`;
    const recovered = this.recovered(action).map((type, index) =>
      types.shapeOf(type, subject, sourceNodeOf(action), `recovered ${index}`),
    );
    const widen = (result: Shape) => unionOf([result, ...recovered]);
    const overloads = found.overloads?.map(({ params, result }) => ({ params, result: widen(result) }));
    const narrowing = { ...found, general: widen(found.general), ...(overloads && { overloads }) };
    this.narrowings.set(action, narrowing);
    return narrowing;
  }

  /** The functions whose return types made an action's result, as they were checked, the outermost first. */
  functionsOf(action: ActionDefinition): ts.FunctionLikeDeclaration[] {
    const functions = this.functions.get(action) ?? [];
    this.functions.set(action, functions);
    return functions;
  }

  ofMethod(method: Value, service: ServiceDefinition, name: string): ts.Type | undefined {
    const { types } = this;
    if (method.kind !== "builtin" && (method.kind !== "function" || isFromPackage(method.node)))
      return undefined;
    const isAsync = method.kind === "builtin" || hasModifier(method.node, ts.SyntaxKind.AsyncKeyword);
    const unknown = isAsync
      ? types.promiseOf(types.checker.getUnknownType())
      : types.checker.getUnknownType();
    const task = { subject: `The result of the method "${name}"`, node: method.node };
    return this.tasks.once(
      service,
      method,
      task,
      unknown,
      () => this.returnOf(method, { service }) ?? unknown,
    );
  }

  /** The same for one call, whose arguments may narrow what a known mixin's method gives. */
  ofMethodCall(method: Value, service: ServiceDefinition, call: MethodCall): ts.Type | undefined {
    const builtin = method.kind === "builtin" ? builtinIn(method) : undefined;
    if (!builtin?.choices) return this.ofMethod(method, service, call.expression.name.text);
    const host = this.hosts.of(service);
    // Without params of its own the method takes the context's, of which this call shows nothing.
    const [, params = "hidden", options] = call.arguments.some(ts.isSpreadElement) ? [] : call.arguments;
    return this.types.promiseOf(
      typeFromShape(
        this.types,
        chosenResult(this.types, builtin.choices(host), builtin.shape(host), params, options),
      ),
    );
  }

  /** What `error` hooks and a `fallback` give. One that only throws, or passes on untyped, says nothing. */
  private recovered(action: ActionDefinition): ts.Type[] {
    const { types } = this;
    return action.errorHandlers
      .flatMap((each) => this.returnOf(each, { service: action.service, action }) ?? [])
      .map((type) => types.awaited(type))
      .filter((type) => !(type.flags & (ts.TypeFlags.Void | ts.TypeFlags.Any | ts.TypeFlags.Unknown)));
  }

  /** The result once the first `count` of the action's `after` hooks have run. */
  private afterHooks(action: ActionDefinition, count: number): ts.Type {
    const {
      checker,
      project: { warn },
    } = this.types;
    const hook = action.after[count - 1];
    if (!hook) return this.ofHandler(action);
    let earlier: ts.Type | undefined;
    const getEarlier = () => {
      earlier ??= this.afterHooks(action, count - 1);
      return earlier;
    };
    const outcomes = alternatives(hook).map((each) => {
      const changes = new Changes(this.types, action.service, this.isSend, getEarlier);
      const use =
        each.kind === "function" ? useOfResult(this.hookBehind(action, each).node, changes) : undefined;
      if (each.kind === "primitive" || use === "returns") return getEarlier();
      const given = use === "reads" ? getEarlier : use === "changes" ? () => checker.getAnyType() : undefined;
      const inner = each.kind === "function" ? this.hookBehind(action, each) : each;
      const type = this.returnOf(inner, {
        service: action.service,
        action,
        getResult: given,
        read: this.functionsOf(action),
      });
      const outcome = "the results that pass through it are unknown";
      if (!type)
        warnUnreadable(warn, each, {
          code: "unreadable-hook",
          subject: "This after hook",
          outcome,
          mend: "Wrap it in a function with a return type",
        });
      return this.types.awaited(type ?? checker.getUnknownType());
    });
    return this.types.union(outcomes);
  }

  /** The hook that a wrapper only hands on to, or else the hook itself. */
  private hookBehind(action: ActionDefinition, hook: FunctionValue): FunctionValue {
    const invocation = this.handlers.invocationOf(action, hook);
    const passes = ({ isReturned, isWrapped, position, call }: Delegate) =>
      isReturned && isWrapped && position === 0 && call.args[1] === invocation.args[1];
    return innermost(delegatesOf(this.handlers.forwarding, invocation).filter(passes)) ?? hook;
  }

  private ofHandler(action: ActionDefinition): ts.Type {
    const { handler, service, name } = action;
    const { types } = this;
    const unknown = types.checker.getUnknownType();
    if (!handler) return unknown;
    const overloads = overloadsOf(types, action)?.list;
    if (overloads) return typeFromShape(types, unionOf(overloads.map(({ result }) => result)));
    const options = alternatives(handler.value).filter((each) => !isNullish(each));
    const isFollowed = options.every((each) => each.kind === "function" || each.kind === "builtin");
    const byType = () =>
      isFromPackage(handler.node) ? undefined : signatureByType(types, handler)?.getReturnType();
    const stated = isFollowed ? undefined : byType();
    if (stated) return types.awaited(stated);
    if (!isFollowed && !isFromPackage(handler.node)) {
      warnUnreadable(types.project.warn, handler.value, {
        code: "unreadable-handler",
        subject: `The handler of ${name}`,
        outcome: "its result is unknown",
        mend: "Wrap it in a function with a return type",
      });
    }
    const reading = { service, action, read: this.functionsOf(action) };
    const followed = types.union(
      options.map((each) => types.awaited(this.returnOf(each, reading) ?? unknown)),
    );
    // A wrapper whose code does not show the result may still state it.
    const fallback =
      isFollowed && isWrapped(handler) && isUntyped(types.checker, followed) ? byType() : undefined;
    return fallback && !isUntyped(types.checker, fallback) ? types.awaited(fallback) : followed;
  }

  private returnOf(value: Value, reading: Reading): ts.Type | undefined {
    const { types, handlers } = this;
    const { service, action } = reading;
    const builtin = value.kind === "builtin" && builtinIn(value);
    if (builtin) {
      const type = typeFromShape(types, builtin.shape(this.hosts.of(service)));
      return builtin.isSynchronous ? type : types.promiseOf(type);
    }
    if (isFromPackage(value.node)) return undefined;
    if (value.kind !== "function") return types.typeAt(value).getCallSignatures()[0]?.getReturnType();
    return this.returns.of(
      action ? handlers.invocationOf(action, value) : handlers.forwarding.invocation(value, service),
      reading,
    );
  }
}
