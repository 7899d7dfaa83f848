import { saysSomething } from "../../checker/says-something";
import type { TypeQueries } from "../../checker/type-queries";
import { isErrorType } from "../../checker/unresolved";
import type { Shape } from "../../contracts/shape";
import type { Member } from "../../evaluate/value";
import { ts } from "../../load/compiler";
import { parametersOf } from "../../load/syntax";
import { isWrapped, signatureByType } from "../handler-types";

/** What a handler's first parameter is declared to be. */
export interface FirstParameter {
  type: ts.Type;
  /** The type of its `params`, where it is a context. */
  params: ts.Type | undefined;
}

/** Reads what handlers say of their own parameters. */
export class Annotations {
  private isFillingMapping = false;

  constructor(private readonly types: TypeQueries) {}

  /** Runs `work` for the stand-in mapping, which a parameter's type must then not be taken from. */
  whileFillingMapping<Result>(work: () => Result): Result {
    const { isFillingMapping } = this;
    this.isFillingMapping = true;
    const result = work();
    this.isFillingMapping = isFillingMapping;
    return result;
  }

  firstParameterOf(handler: Member | undefined): FirstParameter | undefined {
    if (!handler || handler.value.kind === "builtin") return undefined;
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
    const [parameter] = parametersOf(value.node);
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

  /** Nothing where the type says no more than "anything". */
  shapeOf(type: ts.Type | undefined, subject: string, handler: Member | undefined): Shape | undefined {
    return type && handler && saysSomething(this.types.checker, type)
      ? this.types.shapeOf(type, subject, handler.node, "annotation")
      : undefined;
  }
}
