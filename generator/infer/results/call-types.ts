import type { TypeQueries } from "../../checker/type-queries";
import type { FunctionValue, Value } from "../../evaluate/value";
import { alternatives } from "../../evaluate/value-queries";
import { ts } from "../../load/compiler";
import {
  isChanged,
  isFromPackage,
  isMethodCall,
  isSiblingCall,
  isThis,
  type MethodCall,
  outermost,
  written,
} from "../../load/syntax";
import { siblingsOf } from "../../services/actions";
import type { ServiceDefinition } from "../../services/definitions";
import { methodOf, type Owners } from "../../services/owners";
import { hasOverloads } from "../handler-overloads";
import type { Written } from "./choosing";
import { withFallback } from "./fallback-response";
import { mcallResult } from "./mcall-result";
import type { Results } from "./results";
import type { CallType } from "./returns";

/** One message that a call expression sends. */
export interface FoundCall {
  kind: "call" | "sibling" | "event" | "channel";
  /** Nothing where the name is built at run time. */
  names: string[] | undefined;
  services: ServiceDefinition[];
  params: Written;
  options?: ts.Expression | undefined;
  /** The receiver may be neither a context nor a broker. */
  isGuess?: boolean;
}

export type NoteDemand = (file: string, name: string) => void;

/** Answers the checker for each call that may go to an action or to a service's method. */
export class CallTypes {
  private readonly methodNodes = new Map<ServiceDefinition, Map<FunctionValue, ts.Node>>();

  constructor(
    private readonly types: TypeQueries,
    private readonly owners: Owners,
    private readonly results: Results,
    /** The node to check for one of a service's methods. */
    private readonly readMethod: (method: FunctionValue, service: ServiceDefinition) => ts.Node,
    private readonly findCalls: (call: ts.CallExpression) => FoundCall[],
    private readonly noteDemand: NoteDemand,
  ) {}

  /** `followed` is the type that a wrapper's call has for the function that it runs. */
  graft(call: ts.CallExpression, followed?: CallType): void {
    const { checker, grafts } = this.types;
    const isOurs = isMethodCall(call) && this.mayAnswer(call);
    const usual = () => (isOurs ? this.typeOf(call) : checker.getTypeAtLocation(call));
    if (followed || isOurs) grafts.replace(call, followed ? () => followed(usual) : usual);
  }

  /** Types a `this.method` that is not called where it stands, as in `rows.map(this.format)`. */
  graftMention(access: ts.PropertyAccessExpression): void {
    const { parent } = outermost(access);
    if (
      !isThis(access.expression) ||
      (ts.isCallExpression(parent) && written(parent.expression) === access) ||
      isChanged(access)
    )
      return;
    const [first] = this.methodsAt(access);
    if (first?.value.kind !== "function" || isFromPackage(first.value.node)) return;
    const { checker, grafts } = this.types;
    const { value, service } = first;
    grafts.replace(access, () => {
      const declared = this.isThisDeclared(access) ? checker.getTypeAtLocation(access) : undefined;
      return declared && !(declared.flags & ts.TypeFlags.Any)
        ? declared
        : checker.getTypeAtLocation(this.methodNode(value, service));
    });
  }

  /** Always the same node, so that the checker can tell a method that mentions itself. */
  private methodNode(method: FunctionValue, service: ServiceDefinition): ts.Node {
    const nodes = this.methodNodes.get(service) ?? new Map<FunctionValue, ts.Node>();
    const node = nodes.get(method) ?? this.readMethod(method, service);
    this.methodNodes.set(service, nodes.set(method, node));
    return node;
  }

  private mayAnswer(call: MethodCall): boolean {
    const { name, expression } = call.expression;
    const isCall = (name.text === "call" || name.text === "mcall") && call.arguments.length > 0;
    return (
      isCall || isSiblingCall(call) || (isThis(expression) && this.methodsAt(call.expression).length > 0)
    );
  }

  private methodsAt(access: ts.PropertyAccessExpression): { service: ServiceDefinition; value: Value }[] {
    return this.owners.at(access).flatMap(({ service }) => {
      const method = methodOf(service, access.name.text);
      return method ? alternatives(method).map((value) => ({ service, value })) : [];
    });
  }

  private isThisDeclared(node: ts.Node): boolean {
    const holder = holderOfThis(node);
    return (
      holder !== undefined &&
      (ts.isClassLike(holder.parent) || holder.parameters[0]?.name.getText() === "this")
    );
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
      const results = this.findCalls(call).map(
        (found) => () => withFallback(types, this.resultOf(found, call), found.options),
      );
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
    { kind, names = [], services, params, isGuess }: FoundCall,
    call: MethodCall,
  ): ts.Type | undefined {
    if (isGuess) return undefined;
    if (kind === "sibling") {
      const ofService = (service: ServiceDefinition) =>
        this.unionOfAll(siblingsOf(service, names).map((action) => this.results.ofCall(action, params)));
      return this.unionOfAll(services.map(ofService));
    }
    for (const name of names) this.noteDemand(call.getSourceFile().fileName, name);
    return this.unionOfAll(names.map((name) => this.results.ofName(name, params)));
  }

  private methodCallType(call: MethodCall): ts.Type | undefined {
    const { checker, grafts } = this.types;
    const callee = call.expression;
    const holder = holderOfThis(call);
    const isDeclared = this.isThisDeclared(call);
    const methods = this.methodsAt(callee);
    const [first] = methods;
    // A class's own method goes through us all the same, so that a cycle through it is seen.
    const isOwnMethod = first?.value.node.parent === holder?.parent;
    if (isDeclared && !isOwnMethod && !(checker.getTypeAtLocation(callee).flags & ts.TypeFlags.Any))
      return undefined;
    if (
      first?.value.kind === "function" &&
      !isFromPackage(first.value.node) &&
      (first.value.node.typeParameters || hasOverloads(checker, first.value.node))
    ) {
      if (isDeclared && isOwnMethod) return undefined;
      // Its result depends on the arguments, so the checker resolves the call, against the method's own type.
      const generic = checker.getTypeAtLocation(this.methodNode(first.value, first.service));
      grafts.replace(callee, () => generic);
      return undefined;
    }
    return this.unionOfAll(
      methods
        .filter(({ value }) => value.kind !== "primitive")
        .map(({ value, service }) => this.results.ofMethodCall(value, service, call)),
    );
  }

  private unionOfAll(members: (ts.Type | undefined)[]): ts.Type | undefined {
    return members.length > 0 && members.every((type) => type !== undefined)
      ? this.types.union(members)
      : undefined;
  }
}

function holderOfThis(node: ts.Node): ts.SignatureDeclaration | undefined {
  return ts.findAncestor(
    node,
    (each): each is ts.SignatureDeclaration => ts.isFunctionLike(each) && !ts.isArrowFunction(each),
  );
}
