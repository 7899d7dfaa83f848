import type { TypeQueries } from "../../checker/type-queries";
import { ts } from "../../load/compiler";

/** An action in the open `ActionsMapping` that is not one of ours: written by hand, or another repository's. */
export function declaredElsewhere(types: TypeQueries, name: string): ts.Type | undefined {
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
  const signature = parts
    .map((_, index) =>
      types
        .memberType(mapping, parts.slice(0, index).join("."), parts.slice(index).join("."))
        ?.getCallSignatures()
        .at(-1),
    )
    .find(Boolean);
  return signature && types.awaited(signature.getReturnType());
}
