import { saysSomething } from "../../checker/says-something";
import type { TypeQueries } from "../../checker/type-queries";
import { isErrorType } from "../../checker/unresolved";
import { satisfyingAll } from "../../contracts/satisfying-all";
import type { Field, Shape } from "../../contracts/shape";
import { resolveShape } from "../../contracts/shape-queries";
import type { Member } from "../../evaluate/value";
import { member } from "../../evaluate/value-builders";
import { alternatives } from "../../evaluate/value-queries";
import { ts } from "../../load/compiler";
import { annotationOf, isFromPackage, parametersOf } from "../../load/syntax";
import type { ActionDefinition, ListenerDefinition } from "../../services/definitions";
import { isWrapped, signatureByType } from "../handler-types";
import type { Handlers } from "../handlers";

/** What a handler's first parameter is declared to be. */
export interface FirstParameter {
  type: ts.Type;
  /** The type of its `params`, where it is a context. */
  params: ts.Type | undefined;
}

/** Reads what handlers say of their own parameters. */
export class Annotations {
  private isFillingMapping = false;

  constructor(
    private readonly types: TypeQueries,
    private readonly handlers: Handlers,
    /** The calls of `defineService` and its kin. */
    private readonly helperCalls: Set<ts.Node>,
  ) {}

  /** Whether a function is written inside one of our `define*` helpers, whose types come from its schema. */
  isInOurHelper(node: ts.Node): boolean {
    const call = ts.findAncestor(
      node.parent,
      (holder) => ts.isCallExpression(holder) || ts.isFunctionLike(holder),
    );
    return call !== undefined && this.helperCalls.has(call);
  }

  /** Such a handler's `ctx` repeats its schema, and to ask for it is to check the whole definition. */
  isTypedBySchema(handler: Member | undefined): boolean {
    const node = handler?.value.kind === "function" ? handler.value.node : undefined;
    const [parameter] = node && this.isInOurHelper(node) ? parametersOf(node) : [];
    return parameter !== undefined && !annotationOf(parameter);
  }

  /** Runs `work` for the stand-in mapping, which a parameter's type must then not be taken from. */
  whileFillingMapping<Result>(work: () => Result): Result {
    const { isFillingMapping } = this;
    this.isFillingMapping = true;
    const result = work();
    this.isFillingMapping = isFillingMapping;
    return result;
  }

  firstParameterOf(handler: Member | undefined, position = 0): FirstParameter | undefined {
    if (!handler || handler.value.kind === "builtin" || isFromPackage(handler.value.node)) return undefined;
    const { types } = this;
    const { checker, definitionCalls } = types;
    const { value } = handler;
    const describe = (type: ts.Type): FirstParameter => {
      // Where Moleculer is not installed, `Context<P>` does not resolve, but its argument does.
      const isUnresolvedContext = isErrorType(type) && type.aliasSymbol?.name === "Context";
      const params = isUnresolvedContext
        ? (type.aliasTypeArguments?.[0] ?? checker.getAnyType())
        : types.memberType(checker.getBaseConstraintOfType(type) ?? type, "params");
      return { type, params };
    };
    if (value.kind !== "function" || isWrapped(handler)) {
      const [first] = signatureByType(types, handler)?.parameters ?? [];
      const argument = first && describe(checker.getTypeOfSymbol(first));
      if (value.kind !== "function" || (argument?.params && saysSomething(types.checker, argument.params)))
        return argument;
    }
    const parameter = parametersOf(value.node)[position];
    if (!parameter) return undefined;
    if (parameter.type) return describe(types.inContext(checker.getTypeFromTypeNode(parameter.type), value));
    // Its type may come from the very mapping that is being filled in, as in `ServiceSchemaFor<"users">`.
    if (this.isFillingMapping && !ts.getJSDocType(parameter)) return undefined;
    const type = definitionCalls.whileTyping([value.node], () => {
      definitionCalls.settleAround(value.node);
      return checker.getTypeAtLocation(parameter);
    });
    return describe(types.inContext(type, value));
  }

  /**
   * What a handler and the functions behind it say of the params. Every wrapped function has its say; a helper
   * counts only where nothing else does. `own` is what the handler itself says.
   */
  paramsOf(
    definition: ActionDefinition | ListenerDefinition,
    own: ts.Type | undefined,
    subject: string,
  ): Shape | undefined {
    const shapes = [this.shapeOf(own, subject, definition.handler) ?? []].flat();
    const delegates = this.handlers.delegatesOf(definition);
    for (const { call, position, role, isWrapped } of delegates.toSorted(
      (left, right) => Number(right.isWrapped) - Number(left.isWrapped),
    )) {
      if (!isWrapped && shapes.length > 0) break;
      const inner = member(call.callee);
      const parameter = this.firstParameterOf(inner, position);
      const shape = this.shapeOf(role === "context" ? parameter?.params : parameter?.type, subject, inner);
      if (shape) shapes.push(shape);
    }
    return shapes.length > 0 ? satisfyingAll(shapes, this.types.declarations) : undefined;
  }

  /** The keys that an action's hooks declare on their context. */
  hookKeys(action: ActionDefinition, subject: string): Field[] {
    return [...action.before, ...action.after, ...action.errorHandlers]
      .flatMap(alternatives)
      .flatMap((value) => {
        const [parameter] = value.kind === "function" ? parametersOf(value.node) : [];
        // Without an annotation its type comes from the schema, or is `any`.
        if (!parameter || !annotationOf(parameter)) return [];
        const shape = this.shapeOf(this.firstParameterOf(member(value))?.params, subject, member(value));
        const resolved = shape && resolveShape(shape, this.types.declarations);
        return resolved?.kind === "object" ? resolved.fields : [];
      });
  }

  /** Nothing where the type says no more than "anything". */
  shapeOf(type: ts.Type | undefined, subject: string, handler: Member | undefined): Shape | undefined {
    return type && handler && saysSomething(this.types.checker, type)
      ? this.types.shapeOf(type, subject, handler.node, "annotation")
      : undefined;
  }
}
