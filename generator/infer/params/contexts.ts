import { isUntyped, saysSomething } from "../../checker/says-something";
import { typeFromTemplate } from "../../checker/snippets";
import type { TypeQueries } from "../../checker/type-queries";
import { own } from "../../evaluate/value-queries";
import { ts } from "../../load/compiler";
import { annotationOf } from "../../load/syntax";
import { paramsKey } from "../../services/builtin";
import type { ActionDefinition } from "../../services/definitions";
import type { Role } from "../../services/forwarding";
import type { Annotations } from "./annotations";
import type { ValidatedParams } from "./validated";

/** The type of one parameter of a function. No answer leaves it as the compiler has it. */
export type ParameterType = (declared: () => ts.Type) => ts.Type | undefined;

/** Gives the `ctx` of a handler or a hook its `params`, from the action's schema. */
export class Contexts {
  constructor(
    private readonly types: TypeQueries,
    private readonly validated: ValidatedParams,
    private readonly annotations: Annotations,
    /** Off where the code is to be read just as its own compiler reads it. */
    private readonly typesUntypedCode: boolean,
  ) {}

  /** For a parameter that gets the action's context or its params. Nothing where its own type stands. */
  typeOf(
    action: ActionDefinition,
    parameter: ts.ParameterDeclaration,
    role: Role,
  ): ParameterType | undefined {
    const { types, validated } = this;
    const annotation = annotationOf(parameter);
    const isSilent = (type: ts.Type | undefined) => !type || !saysSomething(types.checker, type);
    const paramsIn = (type: ts.Type) =>
      role === "params" || type.flags & ts.TypeFlags.Any ? type : types.memberType(type, "params");
    // A decorator may have the parameter filled with one of the params.
    if ((action.params.length === 0 && !own(action.options, paramsKey)) || ts.getDecorators(parameter))
      return undefined;
    if (annotation && !isSilent(paramsIn(types.checker.getTypeFromTypeNode(annotation)))) return undefined;
    const isOurs = !annotation && role === "context" && this.annotations.isInOurHelper(parameter.parent);
    return (getDeclared) => {
      const exact = isOurs ? validated.exactly(action) : undefined;
      if (exact) return typeFromTemplate(types, "Context<$0>", exact);
      const found = getDeclared();
      // With nothing else to go by, the compiler makes up a type from a destructuring pattern.
      const isMadeUp =
        !annotation && !ts.isIdentifier(parameter.name) && !found.symbol && !found.isUnionOrIntersection();
      const declared = isMadeUp ? types.checker.getAnyType() : found;
      const params =
        this.typesUntypedCode && isSilent(paramsIn(declared)) ? validated.leniently(action) : undefined;
      if (!params || role === "params") return params;
      const context = isUntyped(types.checker, declared)
        ? "{ params: $1; [key: string]: any }"
        : `{ [Key in keyof $0]: Key extends "params" ? $1 : $0[Key] }`;
      return typeFromTemplate(types, context, declared, params);
    };
  }
}
