import { typeFromShape } from "../../checker/snippets";
import type { TypeQueries } from "../../checker/type-queries";
import { warnUnreadable } from "../../evaluate/unreadable";
import type { Value } from "../../evaluate/value";
import { alternatives, isNullish } from "../../evaluate/value-queries";
import { ts } from "../../load/compiler";
import { hasModifier, placeOf } from "../../load/syntax";
import { sourceNodeOf } from "../../services/actions";
import { builtinIn } from "../../services/builtin";
import type { ActionDefinition, ServiceDefinition } from "../../services/definitions";
import type { Diagnostic } from "../../support/diagnostics";
import { limits } from "../../support/limits";
import type { BuiltinHosts } from "../builtin-hosts";
import { isWrapped, signatureByType } from "../handler-types";
import { declaredResult } from "../params/zod-params";
import { useOfResult } from "./after-hooks";
import { declaredElsewhere } from "./declared-elsewhere";
import type { Specializer } from "./specialize";

/** One result, worked out or on its way. */
interface Task {
  subject: string;
  node: ts.Node;
  type?: ts.Type;
  isCircular?: boolean;
  warnings?: Set<Diagnostic>;
}

/** Works out what actions and methods give, each when it is first asked for. */
export class Results {
  private readonly tasks = new Map<object, Map<object, Task>>();
  private readonly stack: Task[] = [];

  constructor(
    private readonly types: TypeQueries,
    private readonly actions: Map<string, ActionDefinition[]>,
    private readonly hosts: BuiltinHosts,
    private readonly specializer: Specializer,
    /** A cheaper way to a handler's return type, where there is one. */
    private readonly shortcut: (action: ActionDefinition) => ts.Type | undefined,
  ) {}

  ofName(name: string): ts.Type | undefined {
    const actions = this.actions.get(name);
    return actions
      ? this.types.union(actions.map((action) => this.ofAction(action)))
      : declaredElsewhere(this.types, name);
  }

  /** The awaited result: ZodParams' return type, else that of the last `after` hook, else the handler's. */
  ofAction(action: ActionDefinition): ts.Type {
    const { types } = this;
    const { checker } = types;
    const { service } = action;
    const node = sourceNodeOf(action);
    return this.once(
      service,
      action,
      { subject: `The result of ${action.name}`, node },
      checker.getUnknownType(),
      () => {
        const declared = declaredResult(types, action);
        if (declared) return declared;
        const unknown = checker.getUnknownType();
        const usual = this.afterHooks(action, action.after.length);
        // What a hook only throws, or passes on untyped, says nothing about the result.
        const recovered = action.errorHandlers
          .map((errorHandler) => this.types.awaited(this.returnOf(errorHandler, service) ?? unknown))
          .filter((type) => !(type.flags & (ts.TypeFlags.Void | ts.TypeFlags.Any | ts.TypeFlags.Unknown)));
        return this.types.union([usual, ...recovered]);
      },
    );
  }

  ofMethod(method: Value, service: ServiceDefinition, name: string): ts.Type | undefined {
    const { checker } = this.types;
    if (method.kind !== "function" && method.kind !== "builtin") return undefined;
    const isAsync = method.kind === "builtin" || hasModifier(method.node, ts.SyntaxKind.AsyncKeyword);
    const unknown = isAsync ? this.types.promiseOf(checker.getUnknownType()) : checker.getUnknownType();
    const task = { subject: `The result of the method "${name}"`, node: method.node };
    return this.once(service, method, task, unknown, () => this.returnOf(method, service) ?? unknown);
  }

  private once(
    service: ServiceDefinition,
    key: object,
    fresh: Task,
    ifCircular: ts.Type,
    work: () => ts.Type,
  ): ts.Type {
    const tasks = this.tasks.get(service) ?? new Map<object, Task>();
    this.tasks.set(service, tasks);
    const earlier = tasks.get(key);
    const { diagnostics } = this.types.project;
    if (earlier?.type) {
      // Said again, so that a watcher remembers them with each contract that they bear on.
      diagnostics.push(...(earlier.warnings ?? []));
      return earlier.type;
    }
    const start = diagnostics.length;
    if (earlier) {
      for (const task of this.stack.slice(this.stack.indexOf(earlier))) task.isCircular = true;
      return ifCircular;
    }
    const { warn } = this.types.project;
    if (this.stack.length > limits.callDepth) {
      const message = `${fresh.subject} is needed at the end of a chain of more than ${limits.callDepth} calls, and is unknown there. Annotate a return type along the way.`;
      warn("type-limit", message, placeOf(fresh.node));
      return ifCircular;
    }
    tasks.set(key, fresh);
    this.stack.push(fresh);
    const type = work();
    this.stack.pop();
    if (fresh.isCircular) {
      warn(
        "circular-result",
        `${fresh.subject} depends on itself, so it is unknown. Annotate its return type.`,
        placeOf(fresh.node),
      );
    }
    fresh.warnings = new Set(diagnostics.slice(start));
    fresh.type = fresh.isCircular ? ifCircular : type;
    return fresh.type;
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
      const use = each.kind === "function" ? useOfResult(each.node) : undefined;
      if (each.kind === "primitive" || use === "returns") return getEarlier();
      const given = use === "reads" ? getEarlier : use === "changes" ? () => checker.getAnyType() : undefined;
      const type = this.returnOf(each, action.service, given);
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

  private ofHandler(action: ActionDefinition): ts.Type {
    const { handler, service, name } = action;
    const { types } = this;
    const {
      checker,
      project: { warn },
    } = types;
    if (!handler) return checker.getUnknownType();
    const simple = this.shortcut(action);
    if (simple) return this.types.awaited(simple);
    const options = alternatives(handler.value).filter((each) => !isNullish(each));
    const isFollowed = options.every((each) => each.kind === "function" || each.kind === "builtin");
    const byType =
      !isFollowed || isWrapped(handler) ? signatureByType(types, handler)?.getReturnType() : undefined;
    if (
      byType &&
      (!isFollowed || !(this.types.awaited(byType).flags & (ts.TypeFlags.Any | ts.TypeFlags.Unknown)))
    )
      return this.types.awaited(byType);
    if (!isFollowed) {
      const mend = "Wrap it in a function with a return type";
      warnUnreadable(warn, handler.value, {
        code: "unreadable-handler",
        subject: `The handler of ${name}`,
        outcome: "its result is unknown",
        mend,
      });
    }
    return this.types.union(
      options.map((each) => this.types.awaited(this.returnOf(each, service) ?? checker.getUnknownType())),
    );
  }

  private returnOf(
    value: Value,
    service: ServiceDefinition,
    getResultParameter?: () => ts.Type,
  ): ts.Type | undefined {
    const { types } = this;
    const { checker } = types;
    const builtin = value.kind === "builtin" && builtinIn(value);
    if (builtin) return types.promiseOf(typeFromShape(types, builtin.shape(this.hosts.of(service))));
    if (value.kind !== "function") return types.typeAt(value).getCallSignatures()[0]?.getReturnType();
    return types.definitionCalls.whileTyping([value.node], () => {
      const signature = checker.getSignatureFromDeclaration(
        this.specializer.nodeFor(value, service, getResultParameter),
      );
      return signature && types.inContext(signature.getReturnType(), value);
    });
  }
}
