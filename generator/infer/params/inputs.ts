import type { TypeQueries } from "../../checker/type-queries";
import type { TypeSource } from "../../contracts/model";
import type { Field, Shape } from "../../contracts/shape";
import { keyword, objectOf, optionalField, unionOf } from "../../contracts/shape-builders";
import { isKeyword, resolveShape } from "../../contracts/shape-queries";
import { warnUnreadable } from "../../evaluate/unreadable";
import type { Member } from "../../evaluate/value";
import { member } from "../../evaluate/value-builders";
import { alternatives, findFault, isNullish } from "../../evaluate/value-queries";
import type { ts } from "../../load/compiler";
import { builtinIn } from "../../services/builtin";
import type { ActionDefinition, ServiceDefinition } from "../../services/definitions";
import { isRecord } from "../../validators/fastest/rule";
import { isZodShape, isZodValue } from "../../validators/zod/values";
import type { BuiltinHosts } from "../builtin-hosts";
import { overloadsOf } from "../handler-overloads";
import type { Handlers } from "../handlers";
import { Annotations } from "./annotations";
import { builtinInput } from "./mixin-params";
import { isRules, rulesInput, rulesOf } from "./rules";
import { inputByType } from "./standard-schemas";
import { TypedRules } from "./typed-rules";
import { zodShapeInput } from "./zod-params";
import type { ZodSchemas } from "./zod-schemas";

export interface Input {
  shape: Shape;
  source: TypeSource;
  /** The rules that a known mixin gives the validator. `shape` also holds what it expects but never checks. */
  rules?: unknown;
}

/** Whose input is being read. */
export interface InputOwner {
  service: ServiceDefinition;
  /** Begins a sentence: "The params of users.get". */
  subject: string;
  /** The handler's own declaration of the same value, if that says anything. */
  annotation(): Shape | undefined;
}

/** Works out what actions and listeners take. */
export class Inputs {
  readonly annotations: Annotations;
  readonly typedRules: TypedRules;

  constructor(
    private readonly types: TypeQueries,
    readonly zodSchemas: ZodSchemas,
    private readonly hosts: BuiltinHosts,
    readonly handlers: Handlers,
    helperCalls: Set<ts.Node>,
  ) {
    this.annotations = new Annotations(types, handlers, helperCalls);
    this.typedRules = new TypedRules(types, this.annotations);
  }

  /** The params of an action that a known mixin defines or rewrites; nothing where the usual reading applies. */
  ofMixinAction(action: ActionDefinition, owner: InputOwner): Input | undefined {
    return builtinInput(this.hosts.of(action.service), action, owner);
  }

  /** A schema under `params`; else the handler's annotation; else any object. */
  ofAction(action: ActionDefinition): Input {
    const subject = `The params type of ${action.name}`;
    const { annotations } = this;
    const annotation = () =>
      annotations.isTypedBySchema(action.handler) && this.typedRules.exactOutput(action)
        ? undefined
        : (overloadsOf(this.types, action)?.params ??
          annotations.paramsOf(action, annotations.firstParameterOf(action.handler)?.params, subject));
    const owner = { service: action.service, subject, annotation };
    const input = this.ofMixinAction(action, owner) ?? this.read(action.params, owner);
    return input ? this.withHooks(action, input, subject) : { shape: keyword("object"), source: "none" };
  }

  /** Adds the keys that hooks declare, where the validator lets them through, and frees those that hooks fill in. */
  private withHooks(action: ActionDefinition, input: Input, subject: string): Input {
    const { shape, source } = input;
    const object = resolveShape(shape, this.types.declarations);
    const rules = input.rules ?? rulesOf(action);
    const isStrict =
      source === "schema" && (!isRecord(rules) || Boolean(rules.$$root ? rules.strict : rules.$$strict));
    if (
      object.kind !== "object" ||
      isStrict ||
      action.before.length + action.after.length + action.errorHandlers.length === 0
    )
      return input;
    const isFilledIn = ({ name, optional }: Field) =>
      source === "annotation" &&
      !optional &&
      this.handlers.usesOf(action).before.has(["params", name], "changed");
    const fields = new Map(
      object.fields.map((field) => [field.name, isFilledIn(field) ? optionalField(field) : field]),
    );
    // An index signature admits them already, and would have to cover their types.
    for (const field of object.indexes ? [] : this.annotations.hookKeys(action, subject))
      if (!fields.has(field.name)) fields.set(field.name, optionalField(field));
    const isSame = fields.size === object.fields.length && !object.fields.some(isFilledIn);
    return isSame ? input : { ...input, shape: { ...object, fields: [...fields.values()] } };
  }

  read([first, ...rest]: Member[], reader: InputOwner): Input | undefined {
    const shapes = first
      ? alternatives(first.value).map((value) =>
          isNullish(value)
            ? undefined
            : this.schemaInput([value === first.value ? first : member(value), ...rest], reader),
        )
      : [];
    if (shapes.length > 0 && shapes.every((shape) => shape !== undefined))
      // Nothing validates the events that a known mixin sends.
      return { shape: unionOf(shapes), source: first?.value.kind === "builtin" ? "annotation" : "schema" };
    const shape = reader.annotation();
    return shape && !isKeyword(shape, "any") ? { shape, source: "annotation" } : undefined;
  }

  private schemaInput(layers: [Member, ...Member[]], reader: InputOwner): Shape | undefined {
    const [winner] = layers;
    const { value } = winner;
    const { subject, service } = reader;
    if (value.kind === "builtin") return builtinIn(value)?.shape(this.hosts.of(service));
    if (isRules(winner)) return rulesInput(this.types, layers, reader);

    const shape = isZodShape(winner)
      ? zodShapeInput(this.types, this.zodSchemas, layers, subject)
      : inputByType(this.types, this.zodSchemas, winner, subject);
    const isRead = shape !== undefined && !isKeyword(shape, "any");
    if (findFault(value) || (!shape && !isZodValue(value))) {
      const outcome = isRead ? "part of it is untyped" : "only the handler's annotation is used";
      warnUnreadable(this.types.project.warn, value, {
        code: "unreadable-params",
        subject,
        outcome,
        mend: "Build the schema from constants, or install its package",
        origin: winner,
      });
    }
    // Zod 4 types an object without fields as one that may have no keys, though it only strips them.
    const isEmpty =
      shape?.kind === "object" &&
      shape.fields.length === 0 &&
      shape.indexes?.every((index) => isKeyword(index.value, "never"));
    return isRead ? (isEmpty ? objectOf([]) : shape) : undefined;
  }
}
