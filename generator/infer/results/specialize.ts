import type { TypeQueries } from "../../checker/type-queries";
import type { FunctionValue } from "../../evaluate/value";
import { ts } from "../../load/compiler";
import { isMethodCall, isSiblingCall, isThis, parametersOf, unwrap, walk } from "../../load/syntax";
import type { ServiceDefinition } from "../../services/definitions";
import type { Owners } from "../../services/owners";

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
 * The checker gives each node one type, so a mixin's function that calls `this.method()`, or a hook whose
 * `result` parameter we type, is checked in a copy.
 */
export class Specializer {
  constructor(
    private readonly types: TypeQueries,
    private readonly owners: Owners,
    private readonly graft: (copy: ts.SourceFile) => void,
  ) {}

  /** The node to check for a function in one service. */
  nodeFor(
    value: FunctionValue,
    service: ServiceDefinition,
    getResultParameter?: () => ts.Type,
  ): ts.FunctionLikeDeclaration {
    const { types } = this;
    const owners = this.owners.of(value.node);
    let { node } = value;
    if (getResultParameter || (owners.length > 1 && dependsOnOwner(node))) {
      const original = node.getSourceFile();
      const copy = types.parseAs(original, original.text);
      walk(copy, (part) => {
        if (part.kind === value.node.kind && part.pos === value.node.pos && part.end === value.node.end)
          node = part as typeof node;
        return part.pos <= value.node.pos && value.node.end <= part.end;
      });
      const owner = { service, value, takesContext: owners.some((each) => each.takesContext) };
      this.owners.add(node, owner);
      if (ts.isClassLike(node.parent)) this.owners.add(node.parent, owner);
      this.graft(copy);
      const [, parameter] = parametersOf(node);
      if (parameter && getResultParameter) types.grafts.annotate(parameter, getResultParameter);
    }
    types.definitionCalls.settleAround(node);
    return node;
  }
}
