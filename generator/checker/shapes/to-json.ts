import type { Shape } from "../../contracts/shape";
import { keyword } from "../../contracts/shape-builders";
import { ts } from "../../load/compiler";
import { Grafts } from "../grafts";
import { bindLooseFile } from "../internals";
import { isErrorType } from "../unresolved";
import { snippetFile } from "./shape-reader";
import type { TypeWalk } from "./type-walk";

export function isOverloaded(method: ts.Type): boolean {
  const [first, second] = method.getCallSignatures();
  return second !== undefined || first?.typeParameters !== undefined;
}

/**
 * A `toJSON` with overloads or type parameters, as an ORM's has, in the one way in which JSON calls it. The checker
 * resolves such a call. Nothing for a plain method.
 */
export function toJsonShape(typeWalk: TypeWalk, method: ts.Type): Shape | undefined {
  const { checker, project } = typeWalk.shapeReader;
  if (!isOverloaded(method)) return undefined;
  const [first] = method.getCallSignatures();
  // Mongoose's defaults at run time, which its signature without options does not follow.
  const isMongoose = first?.declaration?.getSourceFile().fileName.includes("/node_modules/mongoose/");
  const text = `method(${isMongoose ? "{ flattenMaps: true }" : ""});`;
  const file = ts.createSourceFile(snippetFile, text, ts.ScriptTarget.ESNext, true);
  bindLooseFile(file, project.options);
  const call = (file.statements[0] as ts.ExpressionStatement).expression as ts.CallExpression;
  new Grafts().replace(call.expression, () => method);
  const result = checker.getTypeAtLocation(call);
  if (isErrorType(result)) return undefined;
  return {
    kind: "function",
    parameters: [{ shape: keyword("any"), rest: true }],
    result: typeWalk.visit(result),
  };
}
