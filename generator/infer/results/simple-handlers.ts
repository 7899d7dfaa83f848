import { Slots } from "../../checker/slots";
import type { TypeQueries } from "../../checker/type-queries";
import type { Value } from "../../evaluate/value";
import { ts } from "../../load/compiler";
import { parametersOf, unwrap } from "../../load/syntax";
import type { ActionDefinition } from "../../services/definitions";
import type { Owners } from "../../services/owners";
import { isTypeScript } from "../../support/paths";
import { instanceBehind } from "../../validators/zod/values";
import type { ZodObjects } from "../params/zod-objects";

/** Whether a function is written inside one of our `define*` helpers, whose types come from its schema. */
function isInOurHelper(helperCalls: Set<ts.Node>, node: ts.Node): boolean {
  const call = ts.findAncestor(
    node.parent,
    (holder) => ts.isCallExpression(holder) || ts.isFunctionLike(holder),
  );
  return call !== undefined && helperCalls.has(call);
}

/**
 * The return type of a handler that needs nothing of its `defineService` call but `ctx.params`. Resolving
 * that call costs several times as much as all else about the service, so `ctx` is annotated here instead.
 */
export function simpleReturnType(
  {
    types,
    owners,
    zodObjects,
    helperCalls,
  }: { types: TypeQueries; owners: Owners; zodObjects: ZodObjects; helperCalls: Set<ts.Node> },
  { handler, params }: ActionDefinition,
): ts.Type | undefined {
  const { checker, grafts } = types;
  const [schema, ...inherited] = params;
  if (handler?.value.kind !== "function" || !schema || inherited.length > 0) return undefined;
  const { node } = handler.value;
  const [context] = parametersOf(node);
  const definition = ts.isMethodDeclaration(node) ? node.parent : node.parent.parent;
  const isBesideParams = schema.node.parent === definition && ts.isObjectLiteralExpression(definition);
  const isAlone = owners.of(node).length === 1 && handler.value.scope.calls().length === 0;
  // The annotation is read as part of the handler's file, which must then be TypeScript and import the package.
  const { fileName, text } = node.getSourceFile();
  if (!isTypeScript(fileName) || !/from ["']moleculer-contracts["']/.test(text)) return undefined;
  if (!isBesideParams || !isAlone || !isInOurHelper(helperCalls, node) || /\bthis\b/.test(node.getText()))
    return undefined;

  if (context && !context.type) {
    const source = originalSchema(schema.node, schema.value);
    const output = source && zodObjects.output(source);
    if (!output) return undefined;
    const type = contextOf(types, output, node.getSourceFile());
    grafts.annotate(context, () => type);
  }
  return grafts.alone(definition, () => checker.getSignatureFromDeclaration(node)?.getReturnType());
}

/** The call that made a schema, unless an assertion or an annotation on the way may have changed its type. */
function originalSchema(property: ts.Node, value: Value) {
  const source = instanceBehind(value) ?? value;
  const holder = source.node.parent;
  const isBare = ts.isPropertyAssignment(property) && unwrap(property.initializer) === property.initializer;
  const isDirect = holder === property || (ts.isVariableDeclaration(holder) && !holder.type);
  return source.kind === "external" && isBare && isDirect ? source : undefined;
}

/** Our `Context<Params>`, as a file that imports the package sees it. */
function contextOf(types: TypeQueries, params: ts.Type, importer: ts.SourceFile): ts.Type {
  const slots = new Slots();
  const text = `import type { Context } from "moleculer-contracts"; type Wanted = Context<${slots.text(() => params)}>[];`;
  const file = types.parseAs(importer, text);
  slots.fill(file, types.grafts);
  const { type } = file.statements[1] as ts.TypeAliasDeclaration;
  return types.checker.getTypeFromTypeNode((type as ts.ArrayTypeNode).elementType);
}
