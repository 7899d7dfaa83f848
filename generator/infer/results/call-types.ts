import { typeFromText } from "../../checker/snippets";
import { alternatives } from "../../evaluate/value-queries";
import { ts } from "../../load/compiler";
import { isSiblingCall, isThis, type MethodCall, propertyIn, unwrap } from "../../load/syntax";
import { quote } from "../../print/text";
import { methodOf } from "../../services/owners";
import type { Inference } from "../inference";
import { specialize } from "./specialize";

/** The type of a grafted call: what the model says it gives, or else what the checker makes of it. */
export function graftedType(inference: Inference, call: MethodCall): ts.Type {
  const { checker } = inference;
  if (call.expression !== ts.getOriginalNode(call.expression)) return checker.getTypeAtLocation(call);
  const { name, expression } = call.expression;
  let type: ts.Type | undefined;
  if (isThis(expression)) type = methodCallType(inference, call);
  // Type arguments are the author's own word on the result.
  else if (!call.typeArguments) {
    const result = isSiblingCall(call)
      ? siblingResult(inference, call)
      : name.text === "call"
        ? callResult(inference, call)
        : mcallResult(inference, call);
    type = result && checker.createPromiseType(result);
  }
  if (!type) {
    // Left to itself, the checker may look any name up in the mapping.
    if (name.text === "mcall" || (name.text === "call" && call.typeArguments))
      noteDemand(inference, call, "*");
    return checker.getTypeAtLocation(call);
  }
  return ts.isOptionalChain(call) ? checker.getUnionType([type, checker.getUndefinedType()]) : type;
}

function unionOfAll({ checker }: Inference, types: (ts.Type | undefined)[] | undefined): ts.Type | undefined {
  return types?.length && types.every((type) => type !== undefined) ? checker.getUnionType(types) : undefined;
}

function resultOfNames(inference: Inference, node: ts.Expression | undefined): ts.Type | undefined {
  if (!node) return undefined;
  const names = inference.sites.namesOf(node);
  for (const name of names ?? []) noteDemand(inference, node, name);
  return unionOfAll(
    inference,
    names?.map((name) => inference.results.ofName(name)),
  );
}

function noteDemand({ run }: Inference, node: ts.Node, name: string): void {
  run.memory?.noteDemand(node.getSourceFile().fileName, name);
}

function callResult(inference: Inference, call: MethodCall): ts.Type | undefined {
  return inference.sites.isContextOrBroker(call.expression.expression)
    ? resultOfNames(inference, call.arguments[0])
    : undefined;
}

function siblingResult(inference: Inference, call: MethodCall): ts.Type | undefined {
  const results = inference.sites.ownersAt(call).map(({ service }) => {
    const actions = service.actions.filter((action) => action.key === call.expression.name.text);
    return unionOfAll(
      inference,
      actions.map((action) => inference.results.ofAction(action)),
    );
  });
  return unionOfAll(inference, results);
}

function mcallResult(inference: Inference, call: MethodCall): ts.Type | undefined {
  const [given, options] = call.arguments.map((arg) => unwrap(ts.getOriginalNode(arg) as ts.Expression));
  const settled = propertyIn(options, "settled")?.kind;
  const isPlain =
    !options || (ts.isObjectLiteralExpression(options) && !options.properties.some(ts.isSpreadAssignment));
  const isKnown =
    settled === undefined || settled === ts.SyntaxKind.TrueKeyword || settled === ts.SyntaxKind.FalseKeyword;
  if (!given || !isPlain || !isKnown || !inference.sites.isContextOrBroker(call.expression.expression))
    return undefined;

  let items: { key?: string | undefined; item: ts.Expression | undefined }[];
  if (ts.isArrayLiteralExpression(given)) items = given.elements.map((item) => ({ item }));
  else if (ts.isObjectLiteralExpression(given)) {
    items = given.properties.map((property) =>
      ts.isPropertyAssignment(property) && !ts.isComputedPropertyName(property.name)
        ? { key: property.name.text, item: property.initializer }
        : { item: undefined },
    );
  } else return undefined;
  const results = items.map(({ item }) => resultOfNames(inference, propertyIn(item, "action")));
  if (results.includes(undefined)) return undefined;

  const isSettled = settled === ts.SyntaxKind.TrueKeyword;
  return typeFromText(inference, (slots) => {
    const texts = results.map((result) => slots.text(() => result ?? inference.checker.getUnknownType()));
    if (ts.isArrayLiteralExpression(given))
      return `[${texts.map((text) => (isSettled ? `PromiseSettledResult<${text}>` : text))}]`;
    // A settled object holds bare values, and lacks the keys that failed.
    return `{${texts.map((text, index) => `${quote(items[index]?.key ?? "")}${isSettled ? "?" : ""}: ${text}`)}}`;
  });
}

function methodCallType(inference: Inference, call: MethodCall): ts.Type | undefined {
  const { checker, results, grafts } = inference;
  const callee = call.expression;
  const holder = ts.findAncestor(
    call,
    (node): node is ts.SignatureDeclaration => ts.isFunctionLike(node) && !ts.isArrowFunction(node),
  );
  const isDeclared =
    holder && (ts.isClassLike(holder.parent) || holder.parameters[0]?.name.getText() === "this");
  const methods = inference.sites.ownersAt(call).flatMap(({ service }) => {
    const method = methodOf(service, call.expression.name.text);
    return method ? alternatives(method).map((value) => ({ service, value })) : [];
  });
  const [first] = methods;
  // A class's own method goes through us all the same, so that a cycle through it is seen.
  const isOwnMethod = first?.value.node.parent === holder?.parent;
  if (isDeclared && !isOwnMethod && !(checker.getTypeAtLocation(call.expression).flags & ts.TypeFlags.Any))
    return undefined;

  if (first?.value.kind === "function" && first.value.node.typeParameters) {
    if (isDeclared && isOwnMethod) return undefined;
    // Its result depends on the arguments, so the checker resolves the call, against the method's own type.
    const generic = checker.getTypeAtLocation(specialize(inference, first.value, first.service));
    grafts.replace(callee, () => generic);
    return undefined;
  }
  const types = methods
    .filter(({ value }) => value.kind !== "primitive")
    .map(({ value, service }) => results.ofMethod(value, service, call.expression.name.text));
  return unionOfAll(inference, types);
}
