import type { Shape } from "../../contracts/shape";
import { keyword } from "../../contracts/shape-builders";
import { bindLooseFile, ts } from "../../load/compiler";
import { Grafts } from "../grafts";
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
export function toJsonShape(typeWalk: TypeWalk, owner: ts.Type, method: ts.Type): Shape | undefined {
  const { checker, project } = typeWalk.shapeReader;
  if (!isOverloaded(method)) return undefined;
  const [first] = method.getCallSignatures();
  // Mongoose's defaults at run time, which its signature without options does not follow.
  const isMongoose = first?.declaration?.getSourceFile().fileName.includes("/node_modules/mongoose/");
  // It promises a version key in a subdocument too, which never has one.
  const isPart = isMongoose && owner.getProperty("ownerDocument") !== undefined;
  const text = `const made = method(${isMongoose ? "{ flattenMaps: true }" : ""});
    ${isPart ? 'made as { [Key in keyof typeof made as Exclude<Key, "__v">]: (typeof made)[Key] }' : "made"};
    export {};`;
  const file = ts.createSourceFile(snippetFile, text, ts.ScriptTarget.ESNext, true);
  bindLooseFile(file, project.options);
  const [calling, giving] = file.statements as unknown as [ts.VariableStatement, ts.ExpressionStatement];
  const call = calling.declarationList.declarations[0]?.initializer as ts.CallExpression;
  new Grafts().replace(call.expression, () => method);
  const result = checker.getTypeAtLocation(giving.expression);
  if (isErrorType(result)) return undefined;
  return {
    kind: "function",
    parameters: [{ shape: keyword("any"), rest: true }],
    result: typeWalk.visit(result),
  };
}
