import { basesOf, findUnresolvedBase, isErrorType } from "../checker/unresolved";
import { ts } from "../load/compiler";
import { excerpt, placeOf } from "../load/syntax";
import { fail } from "../support/diagnostics";
import type { Source } from "./source";

/**
 * The entries that a file gives a mapping: in a type of that name, exported or not, and in augmentations.
 * What other files merge into the open interface is not this file's.
 */
export function findMapping({ program, file, label, ref }: Source, name: string): ts.Symbol[] | undefined {
  const checker = program.getTypeChecker();
  const refuse = (node: ts.Node | undefined) => {
    if (!node) return;
    const message = `${excerpt(node)} in ${label} does not resolve, so ${name} cannot be compared. Mend the import.`;
    fail("unresolved-type", message, ref ? undefined : placeOf(node));
  };

  const module = checker.getSymbolAtLocation(file);
  const local = file.statements.find(
    (node): node is ts.InterfaceDeclaration | ts.TypeAliasDeclaration =>
      (ts.isInterfaceDeclaration(node) || ts.isTypeAliasDeclaration(node)) && node.name.text === name,
  );
  const found =
    (module && checker.tryGetMemberInModuleExports(name, module)) ??
    (local && checker.getSymbolAtLocation(local.name));
  const lists: ts.Symbol[][] = [];
  if (found) {
    const type = checker.getDeclaredTypeOfSymbol(found);
    refuse(
      isErrorType(type)
        ? (found.declarations?.[0] ?? file)
        : findUnresolvedBase(checker, type.symbol?.declarations),
    );
    lists.push(type.getProperties());
  }
  for (const block of file.statements.filter(ts.isModuleDeclaration)) {
    if (block.name.text !== "moleculer-contracts" || !block.body || !ts.isModuleBlock(block.body)) continue;
    for (const node of block.body.statements.filter(ts.isInterfaceDeclaration)) {
      if (node.name.text !== name) continue;
      refuse(findUnresolvedBase(checker, [node]));
      lists.push(
        node.members.flatMap((member) => (member.name && checker.getSymbolAtLocation(member.name)) ?? []),
        ...basesOf(node).map((base) => checker.getTypeAtLocation(base).getProperties()),
      );
    }
  }
  return lists.length > 0 ? [...new Set(lists.flat())] : undefined;
}
