import { builtinForms } from "../../contracts/json-builtins";
import type { ts } from "../../load/compiler";
import type { Project } from "../../load/project";
import type { Checker } from "../internals";
import { Importer } from "./importer";
import { ShapeReader } from "./shape-reader";

/** Names only the built-in types that are known by name, so that all else is written out. */
class BuiltinsOnly extends Importer {
  override globalName(symbol: ts.Symbol): string | undefined {
    const name = super.globalName(symbol);
    return name !== undefined && builtinForms.has(name) ? name : this.urlName(symbol);
  }

  override addressOf(): undefined {
    return undefined;
  }

  /** Node.js declares these in a module, and makes globals of them. */
  private urlName(symbol: ts.Symbol): string | undefined {
    return builtinForms.has(symbol.name) && super.addressOf(symbol) ? symbol.name : undefined;
  }
}

/** Writes out enums, classes and the types of packages as the data that they carry. */
export function structuralReader(project: Project, program: ts.Program): ShapeReader {
  const checker = program.getTypeChecker() as Checker;
  return new ShapeReader(project, checker, new BuiltinsOnly(project, program, checker, true), true);
}
