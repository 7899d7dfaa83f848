import { typeFromShape } from "../../checker/snippets";
import type { TypeQueries } from "../../checker/type-queries";
import { ts } from "../../load/compiler";
import { chosenResult, type Written } from "./choosing";

/** An action in the open `ActionsMapping` that is not one of ours: written by hand, or another repository's. */
export function declaredElsewhere(
  types: TypeQueries,
  name: string,
  ...params: [Written?]
): ts.Type | undefined {
  const { checker, program, project } = types;
  const mode = program.getSourceFile(project.outFile)?.impliedNodeFormat;
  const entry = program.getSourceFile(
    project.resolver.resolve("moleculer-contracts", project.outFile, mode)?.resolvedFileName ?? "",
  );
  const module = entry && checker.getSymbolAtLocation(entry);
  const exported = module && checker.tryGetMemberInModuleExports("ActionsMapping", module);
  const mapping =
    exported &&
    checker.getDeclaredTypeOfSymbol(
      exported.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(exported) : exported,
    );
  const parts = name.split(".");
  const action = parts
    .map((_, index) =>
      types.memberType(mapping, parts.slice(0, index).join("."), parts.slice(index).join(".")),
    )
    .find((type) => type?.getCallSignatures().length);
  const signatures = action?.getCallSignatures() ?? [];
  const general = signatures.at(-1);
  const population = types.memberType(action, "~population");
  if (!general || !entry) return undefined;
  if (params.length === 0 || (signatures.length === 1 && !population))
    return types.awaited(general.getReturnType());

  const shapeOf = (type: ts.Type, part: string) =>
    types.shapeOf(type, `The contract of ${name}`, general.declaration ?? entry, part);
  const resultOf = (signature: ts.Signature, index: number) =>
    shapeOf(types.awaited(signature.getReturnType()), `result ${index}`);
  const overloads = signatures.slice(0, -1).map((signature, index) => ({
    params: shapeOf(signature.getTypeParameterAtPosition(0), `params ${index}`),
    result: resultOf(signature, index),
  }));
  const choices = {
    overloads,
    ...(population && { population: shapeOf(checker.getNonNullableType(population), "population") }),
  };
  return typeFromShape(types, chosenResult(types, choices, resultOf(general, overloads.length), params[0]));
}
