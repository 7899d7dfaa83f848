import type { TypeQueries } from "../../checker/type-queries";
import { alternatives } from "../../evaluate/value-queries";
import { ts } from "../../load/compiler";
import { isSiblingCall, isThis, type MethodCall } from "../../load/syntax";
import type { ServiceDefinition } from "../../services/definitions";
import { methodOf, type Owners } from "../../services/owners";
import { mcallResult } from "./mcall-result";
import type { Results } from "./results";
import type { Specializer } from "./specialize";

/** One message that a call expression sends. */
export interface FoundCall {
  kind: "call" | "sibling" | "event";
  /** Nothing where the name is built at run time. */
  names: string[] | undefined;
  services: ServiceDefinition[];
  /** The receiver may be neither a context nor a broker. */
  isGuess?: boolean;
}

export type NoteDemand = (file: string, name: string) => void;

/** Answers the checker for each call that may go to an action or to a service's method. */
export class CallTypes {
  constructor(
    private readonly types: TypeQueries,
    private readonly owners: Owners,
    private readonly results: Results,
    private readonly specializer: Specializer,
    private readonly findCalls: (call: ts.CallExpression) => FoundCall[],
    private readonly noteDemand: NoteDemand,
  ) {}

  graft(call: MethodCall): void {
    const { name, expression } = call.expression;
    const isCall = (name.text === "call" || name.text === "mcall") && call.arguments.length > 0;
    const isMethod =
      isThis(expression) && this.owners.at(call).some(({ service }) => service.methods.has(name.text));
    if (isCall || isMethod || isSiblingCall(call)) this.types.grafts.replace(call, () => this.typeOf(call));
  }

  /** What the model says a call gives, or else what the checker makes of it. */
  private typeOf(call: MethodCall): ts.Type {
    const { types } = this;
    const { checker } = types;
    if (call.expression !== ts.getOriginalNode(call.expression)) return checker.getTypeAtLocation(call);
    const { name, expression } = call.expression;
    let type: ts.Type | undefined;
    if (isThis(expression)) type = this.methodCallType(call);
    // Type arguments are the author's own word on the result.
    else if (!call.typeArguments) {
      const results = this.findCalls(call).map((found) => () => this.resultOf(found, call));
      const result =
        name.text === "mcall" && !isSiblingCall(call) ? mcallResult(types, call, results) : results[0]?.();
      type = result && types.promiseOf(result);
    }
    if (!type) {
      // Left to itself, the checker may look any name up in the mapping.
      if (name.text === "mcall" || (name.text === "call" && call.typeArguments))
        this.noteDemand(call.getSourceFile().fileName, "*");
      return checker.getTypeAtLocation(call);
    }
    return ts.isOptionalChain(call) ? types.union([type, checker.getUndefinedType()]) : type;
  }

  private resultOf(
    { kind, names = [], services, isGuess }: FoundCall,
    call: MethodCall,
  ): ts.Type | undefined {
    if (isGuess) return undefined;
    if (kind === "sibling") {
      const ofService = ({ actions }: ServiceDefinition) =>
        this.unionOfAll(
          actions.filter(({ key }) => names.includes(key)).map((action) => this.results.ofAction(action)),
        );
      return this.unionOfAll(services.map(ofService));
    }
    for (const name of names) this.noteDemand(call.getSourceFile().fileName, name);
    return this.unionOfAll(names.map((name) => this.results.ofName(name)));
  }

  private methodCallType(call: MethodCall): ts.Type | undefined {
    const { checker, grafts } = this.types;
    const callee = call.expression;
    const holder = ts.findAncestor(
      call,
      (node): node is ts.SignatureDeclaration => ts.isFunctionLike(node) && !ts.isArrowFunction(node),
    );
    const isDeclared =
      holder && (ts.isClassLike(holder.parent) || holder.parameters[0]?.name.getText() === "this");
    const methods = this.owners.at(call).flatMap(({ service }) => {
      const method = methodOf(service, callee.name.text);
      return method ? alternatives(method).map((value) => ({ service, value })) : [];
    });
    const [first] = methods;
    // A class's own method goes through us all the same, so that a cycle through it is seen.
    const isOwnMethod = first?.value.node.parent === holder?.parent;
    if (isDeclared && !isOwnMethod && !(checker.getTypeAtLocation(callee).flags & ts.TypeFlags.Any))
      return undefined;
    if (first?.value.kind === "function" && first.value.node.typeParameters) {
      if (isDeclared && isOwnMethod) return undefined;
      // Its result depends on the arguments, so the checker resolves the call, against the method's own type.
      const generic = checker.getTypeAtLocation(this.specializer.nodeFor(first.value, first.service));
      grafts.replace(callee, () => generic);
      return undefined;
    }
    return this.unionOfAll(
      methods
        .filter(({ value }) => value.kind !== "primitive")
        .map(({ value, service }) => this.results.ofMethod(value, service, callee.name.text)),
    );
  }

  private unionOfAll(members: (ts.Type | undefined)[]): ts.Type | undefined {
    return members.length > 0 && members.every((type) => type !== undefined)
      ? this.types.union(members)
      : undefined;
  }
}
