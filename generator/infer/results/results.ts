import { typeFromShape } from "../../checker/snippets";
import { warnUnreadable } from "../../evaluate/unreadable";
import type { Value } from "../../evaluate/value";
import { alternatives, isNullish } from "../../evaluate/value-queries";
import { ts } from "../../load/compiler";
import { hasModifier, placeOf } from "../../load/syntax";
import type { ActionDefinition, ServiceDefinition } from "../../services/definitions";
import type { Diagnostic } from "../../support/diagnostics";
import { limits } from "../../support/limits";
import type { Inference } from "../inference";
import { isWrapped, signatureByType } from "../params/annotations";
import { hostOf } from "../params/mixin-params";
import { declaredResult } from "../params/zod-params";
import { useOfResult } from "./after-hooks";
import { simpleReturnType } from "./simple-handlers";
import { specialize } from "./specialize";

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

  constructor(private readonly inference: Inference) {}

  ofName(name: string): ts.Type | undefined {
    const actions = this.inference.actions.get(name);
    return actions
      ? this.inference.checker.getUnionType(actions.map((action) => this.ofAction(action)))
      : this.declaredElsewhere(name);
  }

  /** The awaited result: ZodParams' return type, else that of the last `after` hook, else the handler's. */
  ofAction(action: ActionDefinition): ts.Type {
    const { inference } = this;
    const { checker } = inference;
    const { service, handler, declarations } = action;
    const node = handler?.value.kind === "function" ? handler.value.node : (declarations[0] ?? service.node);
    return this.once(
      service,
      action,
      { subject: `The result of ${action.name}`, node },
      checker.getUnknownType(),
      () => {
        const declared = declaredResult(inference, action);
        if (declared) return declared;
        const unknown = checker.getUnknownType();
        const usual = this.afterHooks(action, action.after.length);
        // What a hook only throws, or passes on untyped, says nothing about the result.
        const recovered = action.errorHandlers
          .map((errorHandler) => this.awaited(this.returnOf(errorHandler, service) ?? unknown))
          .filter((type) => !(type.flags & (ts.TypeFlags.Void | ts.TypeFlags.Any | ts.TypeFlags.Unknown)));
        return checker.getUnionType([usual, ...recovered]);
      },
    );
  }

  ofMethod(method: Value, service: ServiceDefinition, name: string): ts.Type | undefined {
    const { checker } = this.inference;
    if (method.kind !== "function" && method.kind !== "builtin") return undefined;
    const isAsync = method.kind === "builtin" || hasModifier(method.node, ts.SyntaxKind.AsyncKeyword);
    const unknown = isAsync ? checker.createPromiseType(checker.getUnknownType()) : checker.getUnknownType();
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
    const { diagnostics } = this.inference.project;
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
    const { warn } = this.inference;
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
    const { checker, warn } = this.inference;
    const hook = action.after[count - 1];
    if (!hook) return this.ofHandler(action);
    let earlier: ts.Type | undefined;
    const getEarlier = () => {
      earlier ??= this.afterHooks(action, count - 1);
      return earlier;
    };
    const types = alternatives(hook).map((each) => {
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
      return this.awaited(type ?? checker.getUnknownType());
    });
    return checker.getUnionType(types);
  }

  private ofHandler(action: ActionDefinition): ts.Type {
    const { handler, service, name } = action;
    const { inference } = this;
    const { checker, warn } = inference;
    if (!handler) return checker.getUnknownType();
    const simple = simpleReturnType(inference, action);
    if (simple) return this.awaited(simple);
    const options = alternatives(handler.value).filter((each) => !isNullish(each));
    const isFollowed = options.every((each) => each.kind === "function" || each.kind === "builtin");
    const byType =
      !isFollowed || isWrapped(handler) ? signatureByType(inference, handler)?.getReturnType() : undefined;
    if (byType && (!isFollowed || !(this.awaited(byType).flags & (ts.TypeFlags.Any | ts.TypeFlags.Unknown))))
      return this.awaited(byType);
    if (!isFollowed) {
      const mend = "Wrap it in a function with a return type";
      warnUnreadable(warn, handler.value, {
        code: "unreadable-handler",
        subject: `The handler of ${name}`,
        outcome: "its result is unknown",
        mend,
      });
    }
    return checker.getUnionType(
      options.map((each) => this.awaited(this.returnOf(each, service) ?? checker.getUnknownType())),
    );
  }

  private returnOf(
    value: Value,
    service: ServiceDefinition,
    getResultParameter?: () => ts.Type,
  ): ts.Type | undefined {
    const { inference } = this;
    const { checker } = inference;
    if (value.kind === "builtin")
      return checker.createPromiseType(typeFromShape(inference, value.shape(hostOf(inference, service))));
    if (value.kind !== "function") return inference.typeAt(value).getCallSignatures()[0]?.getReturnType();
    return inference.whileTyping([value.node], () => {
      const signature = checker.getSignatureFromDeclaration(
        specialize(inference, value, service, getResultParameter),
      );
      return signature && inference.inContext(signature.getReturnType(), value);
    });
  }

  private awaited(type: ts.Type): ts.Type {
    return this.inference.checker.getAwaitedType(type) ?? type;
  }

  /** An action in the open `ActionsMapping` that is not one of ours: written by hand, or another repository's. */
  private declaredElsewhere(name: string): ts.Type | undefined {
    const { checker, program, project } = this.inference;
    const mode = program.getSourceFile(project.outFile)?.impliedNodeFormat;
    const entry = program.getSourceFile(
      project.resolver.resolve("moleculer-contracts", project.outFile, mode)?.resolvedFileName ?? "",
    );
    const module = entry && checker.getSymbolAtLocation(entry);
    const exported = module && checker.tryGetMemberInModuleExports("ActionsMapping", module);
    const mapping =
      exported &&
      checker.getDeclaredTypeOfSymbol(
        exported.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(exported) : exported,
      );
    const parts = name.split(".");
    const signature = parts
      .map((_, index) =>
        this.inference
          .memberType(mapping, parts.slice(0, index).join("."), parts.slice(index).join("."))
          ?.getCallSignatures()
          .at(-1),
      )
      .find(Boolean);
    return signature && this.awaited(signature.getReturnType());
  }
}
