import { copyFunction, dropVagueAnnotations } from "../../checker/function-copy";
import { isUntyped } from "../../checker/says-something";
import type { TypeQueries } from "../../checker/type-queries";
import { ts } from "../../load/compiler";
import { isFromPackage, isMethodCall, keyText, parametersOf, unwrap, walk } from "../../load/syntax";
import type { ActionDefinition, ServiceDefinition } from "../../services/definitions";
import { type Forwarding, type InnerCall, type Invocation, invocationOf } from "../../services/forwarding";
import type { Owners } from "../../services/owners";
import { hasOverloads } from "../handler-overloads";
import type { Annotations } from "../params/annotations";
import type { Contexts, ParameterType } from "../params/contexts";

/** The type of a call. `usual` is what it would be without this answer. */
export type CallType = (usual: () => ts.Type) => ts.Type;

/** Grafts our answers into a function's copy. `callTypeOf` has those for the calls that a wrapper makes. */
export type GraftCopy = (
  copy: ts.Node,
  callTypeOf: (call: ts.CallExpression) => CallType | undefined,
) => void;

/** Whose function is being read. */
export interface Reading {
  service: ServiceDefinition;
  /** The action whose context it may be given. */
  action?: ActionDefinition;
  /** For an `after` hook, the type of its second parameter. */
  getResult?: (() => ts.Type) | undefined;
  /** Receives each function that was read, the outermost first. */
  read?: ts.FunctionLikeDeclaration[];
}

const deepest = 16;

/** Works out what one function returns, as part of one service and with what it is given there. */
export class Returns {
  private depth = 0;

  constructor(
    private readonly types: TypeQueries,
    private readonly owners: Owners,
    private readonly forwarding: Forwarding,
    private readonly contexts: Contexts,
    private readonly annotations: Annotations,
    private readonly graft: GraftCopy,
  ) {}

  of(invocation: Invocation, reading: Reading): ts.Type | undefined {
    const { types } = this;
    const { value } = invocation;
    if (isFromPackage(value.node)) return undefined;
    return types.definitionCalls.whileTyping([value.node], () => {
      const node = this.nodeFor(invocation, reading);
      reading.read?.push(node);
      const signature = types.checker.getSignatureFromDeclaration(node);
      return signature && types.inContext(signature.getReturnType(), value);
    });
  }

  /** The function itself, or a copy where its types here differ from those that it has alone. */
  nodeFor(invocation: Invocation, reading: Reading): ts.FunctionLikeDeclaration {
    const { types, forwarding } = this;
    const { value, args } = invocation;
    const { node } = value;
    const { service, action, getResult } = reading;
    const asItStands = () => {
      types.definitionCalls.settleAround(node);
      return node;
    };
    const declared = node.type ?? ts.getJSDocReturnType(node);
    if (declared && !isUntyped(types.checker, types.checker.getTypeFromTypeNode(declared))) return node;
    const { calls } = forwarding.trace(invocation);
    const isWrapper = calls.some((call) => this.wraps(call));
    // Only a wrapper's `any` says nothing of its result. Any other is the author's word.
    if (declared && !isWrapper) return node;

    const roles = forwarding.rolesOf({ callee: value, args });
    const parameterTypes = parametersOf(node).map((parameter, index): ParameterType | undefined => {
      const role = roles[index];
      if (index === 1 && getResult) return getResult;
      return action && role && !parameter.dotDotDotToken
        ? this.contexts.typeOf(action, parameter, role)
        : undefined;
    });
    const followed = calls.filter(
      (call) => call.isIndirect || this.wraps(call) || (action && forwarding.rolesOf(call).some(Boolean)),
    );
    const owners = this.owners.of(node);
    const expected = this.annotations.isInOurHelper(node)
      ? types.checker.getAnyType()
      : expectedOf(types, node);
    const isMisled = expected !== undefined && isUntyped(types.checker, expected);
    const isShared = owners.length > 1 && dependsOnOwner(node);
    if (!isMisled && !isShared && followed.length === 0 && !parameterTypes.some(Boolean)) return asItStands();

    const keepsContext =
      (expected !== undefined && !isMisled) || ts.getJSDocTags(node).some(ts.isJSDocTemplateTag);
    const copy = copyFunction(types, node, keepsContext);
    if (copy === node) return asItStands();
    if (isWrapper) dropVagueAnnotations(copy);
    this.owners.add(copy, {
      service,
      value,
      takesContext: roles[0] === "context" || owners.some((each) => each.takesContext),
    });
    const originals = parametersOf(node);
    for (const [index, parameter] of parametersOf(copy).entries()) {
      const [original = parameter, typeOf] = [originals[index], parameterTypes[index]];
      if (!typeOf && (parameter.type || parameter.initializer)) continue;
      const getDeclared = () => {
        types.definitionCalls.settleAround(node);
        return types.checker.getTypeAtLocation(original);
      };
      types.grafts.annotate(parameter, () => typeOf?.(getDeclared) ?? getDeclared());
    }
    this.graft(copy, ({ pos, end }) => {
      const here = followed.filter((call) => call.node.pos === pos && call.node.end === end);
      return here.length > 0 ? (usual) => this.callType(here, reading, usual) : undefined;
    });
    return copy;
  }

  /** Whether a call runs a function that was handed in, itself or through a helper that it hands it to. */
  private wraps(call: InnerCall, depth = 0): boolean {
    if (call.isIndirect) return true;
    const inner =
      depth < 4 && call.args.some(({ kind }) => kind === "function") ? invocationOf(call) : undefined;
    return (
      inner !== undefined && this.forwarding.trace(inner).calls.some((each) => this.wraps(each, depth + 1))
    );
  }

  /** What the functions that one call may run give, where that says more than the checker can by their type. */
  private callType(calls: InnerCall[], { service, action, read }: Reading, usual: () => ts.Type): ts.Type {
    const { types } = this;
    const invocations = calls.map(invocationOf);
    const isFollowed = (inner: Invocation | undefined, call: InnerCall) => {
      if (!inner || this.depth > deepest || hasOverloads(types.checker, inner.value.node)) return false;
      const roles = this.forwarding.rolesOf(call);
      // A generic function's result depends on its arguments, which only the checker can match up.
      if (inner.value.node.typeParameters) return this.wraps(call) && isUntyped(types.checker, usual());
      const gains = (parameter: ts.ParameterDeclaration, index: number) =>
        action && roles[index] && this.contexts.typeOf(action, parameter, roles[index]);
      return (
        this.wraps(call) ||
        (!types.definitionCalls.inProgress.has(inner.value.node) &&
          parametersOf(inner.value.node).some(gains))
      );
    };
    if (!calls.every((call, index) => isFollowed(invocations[index], call))) return usual();
    this.depth++;
    const results = invocations.map(
      (inner) => inner && this.of(inner, { service, ...(action && { action }), ...(read && { read }) }),
    );
    this.depth--;
    return results.every((type): type is ts.Type => type !== undefined && !isUntyped(types.checker, type))
      ? types.union(results)
      : usual();
  }
}

/** The result that a function's place expects of it, as the `any` of Moleculer's `ActionHandler`. */
function expectedOf(types: TypeQueries, node: ts.FunctionLikeDeclaration): ts.Type | undefined {
  const { checker } = types;
  const { parent } = node;
  const isMethod = ts.isMethodDeclaration(node) && ts.isObjectLiteralExpression(parent);
  if (!isMethod && !ts.isArrowFunction(node) && !ts.isFunctionExpression(node)) return undefined;
  types.definitionCalls.settleAround(node);
  const context = checker.getContextualType((isMethod ? parent : node) as ts.Expression);
  const membersOf = (type: ts.Type | undefined) => (!type ? [] : type.isUnion() ? type.types : [type]);
  const memberOf = (holder: ts.Type) =>
    types.memberType(holder, keyText(node.name) ?? "") ?? holder.getStringIndexType();
  const candidates = isMethod
    ? membersOf(context).flatMap((holder) => membersOf(memberOf(holder)))
    : membersOf(context);
  const [signature] = candidates.flatMap((type) => type.getCallSignatures());
  // A generic call expects of a function what it inferred from that very function.
  return signature?.declaration === node ? checker.getAnyType() : signature?.getReturnType();
}

/** Whether a function's types may differ between the services that share it. */
function dependsOnOwner(node: ts.Node): boolean {
  let depends = false;
  walk(node, (part) => {
    const [first] = isMethodCall(part) && part.expression.name.text === "call" ? part.arguments : [];
    depends ||=
      part.kind === ts.SyntaxKind.ThisKeyword ||
      (first !== undefined && !ts.isStringLiteralLike(unwrap(first)));
  });
  return depends;
}
