import type { TypeQueries } from "../../checker/type-queries";
import type { Shape } from "../../contracts/shape";
import { docOfAction } from "../../infer/actions";
import type { Inputs } from "../../infer/params/inputs";
import { Uses } from "../../infer/uses/uses";
import type { ts } from "../../load/compiler";
import type { ActionDefinition, ListenerDefinition } from "../../services/definitions";
import { getsContext } from "../../services/events";
import type { BrokerOptions } from "../broker-options";
import { readSchema, type Schema, schemaOfRules } from "./schemas";

/** What stands at the far end of a call or an event, and what it asks of the params. */
export interface Callee {
  /** For messages: `users.get`, `the listener in mail`. */
  label: string;
  /** Checked before the handler runs. */
  schema?: Schema | undefined;
  /** The brokers that may host it disagree on how that is done. */
  isSchemaUnsure?: boolean;
  deprecated?: string | undefined;
  /** What the handler's annotation, or a contract, says. Nothing checks it. */
  declared?: Shape | undefined;
  /** What the handler does with its context. Absent where there is only a contract. */
  uses?: Uses;
  /** What the `before` hooks do with it. */
  hooks?: Uses;
}

type Definition = ActionDefinition | ListenerDefinition;

/** Reads each action and listener once. */
export class Callees {
  private readonly known = new Map<Definition, Callee>();

  constructor(
    private readonly types: TypeQueries,
    private readonly inputs: Inputs,
    readonly optionsAt: (node: ts.Node) => BrokerOptions,
  ) {}

  of(definition: Definition): Callee {
    const callee = this.known.get(definition) ?? this.read(definition);
    this.known.set(definition, callee);
    return callee;
  }

  private read(definition: Definition): Callee {
    const { types, inputs } = this;
    const { service, handler, params, name } = definition;
    const isAction = "key" in definition;
    const subject = isAction
      ? `The params type of ${name}`
      : `The payload of "${name}" in ${service.fullName}`;
    const { skipsValidation, ruleDefaults: defaults, isDisputed } = this.optionsAt(service.node);
    const known = isAction
      ? inputs.ofMixinAction(definition, { service, subject, annotation: () => undefined })
      : undefined;
    const schema = known?.rules
      ? schemaOfRules(known.rules, defaults)
      : readSchema(types, inputs, params, { service, subject, defaults });

    const takesContext = isAction || getsContext(types.project, definition);
    const annotation =
      isAction && schema && !skipsValidation && inputs.annotations.isTypedBySchema(handler)
        ? undefined
        : this.annotationOf(definition, takesContext, subject);
    const hooks = new Uses(types.checker, service);
    for (const hook of isAction ? definition.before : []) hooks.read(hook, []);
    return {
      label: isAction
        ? name
        : `the ${definition.isConsumer ? "channel handler" : "listener"} in ${service.fullName}`,
      schema: skipsValidation ? undefined : schema,
      isSchemaUnsure: isDisputed,
      deprecated: isAction ? docOfAction(inputs.handlers, definition)?.deprecated : undefined,
      declared: annotation ?? (skipsValidation ? schema?.accepts : undefined),
      uses: new Uses(types.checker, service).read(handler?.value, takesContext ? [] : ["params"]),
      hooks,
    };
  }

  private annotationOf(definition: Definition, takesContext: boolean, subject: string): Shape | undefined {
    const { annotations } = this.inputs;
    const argument = annotations.firstParameterOf(definition.handler);
    // A handler that is typed for a context but gets the payload has its own warning.
    const isMistaken = !takesContext && argument?.params && argument.type.getProperty("broker");
    return annotations.paramsOf(
      definition,
      takesContext || isMistaken ? argument?.params : argument?.type,
      subject,
    );
  }
}

/** Whether a `before` hook may set a part of the params, or all that holds it. */
export function mayBeRewritten({ hooks }: Callee, path: (string | number)[]): boolean {
  const full = ["params", ...path];
  return Boolean(hooks && (hooks.has(full, "changed") || hooks.hasAbove(full, "changed", "passed")));
}
