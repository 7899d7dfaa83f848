import type { Value } from "../evaluate/value";
import { alternatives } from "../evaluate/value-queries";
import { ts } from "../load/compiler";
import { accessedKey, isAccess, isFromPackage, isThis } from "../load/syntax";
import { variableAt } from "../load/variables";
import type { ServiceDefinition } from "./definitions";
import { methodOf } from "./owners";

/** The project's own functions that an expression names: a method of one of the services, or what its type declares. */
export function functionsNamed(
  checker: ts.TypeChecker,
  services: ServiceDefinition[],
  expression: ts.Expression,
): ts.FunctionLikeDeclaration[] {
  const methods = methodsNamed(services, expression);
  if (methods.length > 0)
    return [
      ...new Set(
        methods.flatMap((each) => (each.kind === "function" && !isFromPackage(each.node) ? each.node : [])),
      ),
    ];
  if (!isAccess(expression) && !(ts.isIdentifier(expression) && variableAt(checker, expression))) return [];
  return (checker.getTypeAtLocation(expression).symbol?.declarations ?? []).filter(
    (each): each is ts.FunctionLikeDeclaration =>
      ts.isFunctionLike(each) && "body" in each && each.body !== undefined && !isFromPackage(each),
  );
}

/** What `this.name` is in each of the services. */
export function methodsNamed(services: ServiceDefinition[], expression: ts.Expression): Value[] {
  if (!isAccess(expression) || !isThis(expression.expression)) return [];
  return services
    .flatMap((service) => methodOf(service, accessedKey(expression) ?? "") ?? [])
    .flatMap(alternatives);
}
