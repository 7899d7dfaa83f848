import { bindLooseFile } from "../../checker/internals";
import type { FunctionValue } from "../../evaluate/value";
import { ts } from "../../load/compiler";
import { isMethodCall, isSiblingCall, isThis, parametersOf, unwrap, walk } from "../../load/syntax";
import type { ServiceDefinition } from "../../services/definitions";
import type { Inference } from "../inference";

/** Whether a function's types may differ between the services that share it. */
function dependsOnOwner(node: ts.Node): boolean {
  let depends = false;
  walk(node, (part) => {
    if (!isMethodCall(part)) return;
    const { name, expression } = part.expression;
    const [first] = part.arguments;
    const isBuiltName = name.text === "call" && first !== undefined && !ts.isStringLiteralLike(unwrap(first));
    depends ||= isBuiltName || isThis(expression) || isSiblingCall(part);
  });
  return depends;
}

/**
 * The node to check for a function in one service. The checker gives each node one type, so a mixin's
 * function that calls `this.method()`, or a hook whose `result` parameter we type, is checked in a copy.
 */
export function specialize(
  inference: Inference,
  value: FunctionValue,
  service: ServiceDefinition,
  getResultParameter?: () => ts.Type,
): ts.FunctionLikeDeclaration {
  const { sites, project, grafts, definitionCalls } = inference;
  const owners = sites.owners.get(value.node) ?? [];
  let { node } = value;
  if (getResultParameter || (owners.length > 1 && dependsOnOwner(node))) {
    const original = node.getSourceFile();
    const copy = project.parse(original.fileName, original.text);
    bindLooseFile(copy, project.options, original);
    walk(copy, (part) => {
      if (part.kind === value.node.kind && part.pos === value.node.pos && part.end === value.node.end)
        node = part as typeof node;
      return part.pos <= value.node.pos && value.node.end <= part.end;
    });
    const owner = { service, value, takesContext: owners.some((each) => each.takesContext) };
    sites.owners.set(node, [owner]);
    if (ts.isClassLike(node.parent)) sites.owners.set(node.parent, [owner]);
    sites.graft(copy);
    const [, parameter] = parametersOf(node);
    if (parameter && getResultParameter) grafts.annotate(parameter, getResultParameter);
  }
  definitionCalls.settleAround(node);
  return node;
}
