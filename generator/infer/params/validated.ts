import { saysSomething } from "../../checker/says-something";
import { typeFromShape, typeFromText } from "../../checker/snippets";
import type { TypeQueries } from "../../checker/type-queries";
import type { Shape } from "../../contracts/shape";
import { keyword, mapParts } from "../../contracts/shape-builders";
import { isKeyword } from "../../contracts/shape-queries";
import type { External, Member } from "../../evaluate/value";
import { ts } from "../../load/compiler";
import { isFromPackage, unwrap } from "../../load/syntax";
import { quote } from "../../print/text";
import type { ActionDefinition } from "../../services/definitions";
import { readValidatorSchema } from "../../validators/fastest";
import { instanceBehind, instanceIn, isZodShape } from "../../validators/zod/values";
import type { Inputs } from "./inputs";
import { rulesOf } from "./rules";
import { sideOfField } from "./standard-schemas";
import type { ZodSchemas } from "./zod-schemas";

/** What a handler finds in `ctx.params` once the validator has run: the output of its action's schema. */
export class ValidatedParams {
  private readonly known = new Map<ActionDefinition, ts.Type | undefined>();

  constructor(
    private readonly types: TypeQueries,
    private readonly zodSchemas: ZodSchemas,
    private readonly inputs: Inputs,
  ) {}

  /** Of a Zod object or plain rules, just as our own types give it. It spares the checker a whole `defineService` call. */
  exactly(action: ActionDefinition): ts.Type | undefined {
    const ofRules = this.inputs.typedRules.exactOutput(action);
    return ofRules ? typeFromShape(this.types, ofRules) : this.ofZod(action);
  }

  private ofZod({ params: [schema, ...inherited] }: ActionDefinition): ts.Type | undefined {
    const source = schema && inherited.length === 0 ? originalSchema(schema) : undefined;
    return source && this.zodSchemas.output(source);
  }

  /**
   * For code that its own compiler does not type. What the schema does not settle stays `any`: a key that is
   * read but has no rule, one that a hook or the handler changes, and the inside of a vague value.
   */
  leniently(action: ActionDefinition): ts.Type | undefined {
    if (!this.known.has(action)) {
      // While it is worked out, it must not be asked for again.
      this.known.set(action, undefined);
      this.known.set(action, this.loosened(action));
    }
    return this.known.get(action);
  }

  /** Whether a key is there after validation whatever the caller sent, as one with a default is. */
  alwaysHas(action: ActionDefinition, key: string): boolean {
    const property = (this.ofZod(action) ?? this.output(action))?.getProperty(key);
    return property !== undefined && !(property.flags & ts.SymbolFlags.Optional);
  }

  private loosened(action: ActionDefinition): ts.Type | undefined {
    const { types } = this;
    const { handlers } = this.inputs;
    const output = this.ofZod(action) ?? this.output(action);
    if (!output || !saysSomething(types.checker, output)) return undefined;
    const { handler, before } = handlers.usesOf(action);
    if (handler.has(["params"], "changed") || before.has(["params"], "changed")) return undefined;
    const mentioned = new Set([...handler.keysOf(["params"]), ...before.keysOf(["params"])]);
    const members = output.isUnion() ? output.types : [output];
    const loose = [...mentioned].filter(
      (key) => handlers.mayRewrite(action, key) || !members.some((each) => types.memberType(each, key)),
    );
    if (loose.length === 0) return output;
    return typeFromText(types, (slots) => {
      const kept = members.map((each) => `Omit<${slots.text(() => each)}, ${loose.map(quote).join(" | ")}>`);
      return `(${kept.join(" | ")}) & { ${loose.map((key) => `${quote(key)}?: any`)} }`;
    });
  }

  private output(action: ActionDefinition): ts.Type | undefined {
    const { types } = this;
    const [schema, ...inherited] = action.params;
    const owner = {
      service: action.service,
      subject: `The params type of ${action.name}`,
      annotation: () => undefined,
    };
    const rules = this.inputs.ofMixinAction(action, owner)?.rules ?? rulesOf(action);
    if (rules)
      return typeFromShape(types, withAnyInside(readValidatorSchema(rules, { view: "output" }).shape));
    if (!schema || inherited.length > 0 || schema.value.kind === "choice" || isFromPackage(schema.node))
      return undefined;

    const instance = instanceBehind(schema.value);
    if (instance) return types.memberType(types.typeAt(instance), "context");
    // Moleculer's own types refuse a Zod schema, so it is often cast to one that says nothing.
    const held = types.typeAt(schema);
    const type = held.getProperties().length > 0 ? held : types.typeAt(schema.value);
    const whole = types.memberType(type, "~standard", "types", "output");
    if (whole || !isZodShape(schema) || instanceIn(schema)) return whole;
    return typeFromText(types, (slots) => {
      const fields = type.getProperties().map((property) => {
        const { type: output = types.checker.getAnyType(), isOptional } = sideOfField(
          types,
          types.checker.getTypeOfSymbol(property),
          "output",
        );
        return `${quote(property.name)}${isOptional ? "?" : ""}: ${slots.text(() => output)}`;
      });
      return `{ ${fields} }`;
    });
  }
}

function withAnyInside(shape: Shape): Shape {
  const isVague = isKeyword(shape, "unknown") || (shape.kind === "global" && shape.name === "NonNullable");
  return isVague ? keyword("any") : mapParts(shape, withAnyInside);
}

/** The call that made a schema, unless an assertion or an annotation on the way may have changed its type. */
export function originalSchema({ node: property, value }: Member): External | undefined {
  const source = instanceBehind(value) ?? value;
  const holder = source.node.parent;
  const isBare = ts.isPropertyAssignment(property) && unwrap(property.initializer) === property.initializer;
  const isDirect = holder === property || (ts.isVariableDeclaration(holder) && !holder.type);
  return source.kind === "external" && isBare && isDirect && !isFromPackage(source.node) ? source : undefined;
}
