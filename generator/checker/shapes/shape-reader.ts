import type { Declarations, Shape } from "../../contracts/shape";
import { keyword } from "../../contracts/shape-builders";
import { countReferences, isNamed, walkShape } from "../../contracts/shape-queries";
import { ts } from "../../load/compiler";
import type { Project } from "../../load/project";
import { limits } from "../../support/limits";
import { isInPackage, relativePath } from "../../support/paths";
import { docOf } from "../docs";
import type { Checker } from "../internals";
import type { Importer } from "./importer";
import { PastLimit, type Problem, TypeWalk } from "./type-walk";

/** The name of each piece of type syntax that we have the checker read. */
export const snippetFile = "/snippet.ts";

/** Turns the checker's types into shapes. The project's named types become declarations, each read once. */
export class ShapeReader {
  readonly declarations: Declarations = {};
  private readonly ids = new Map<ts.Type, string>();
  private readonly adopted = new Map<ts.Node, string>();
  private readonly problems = new Map<string, Problem[]>();
  private readonly imported = new Map<string, ts.Type>();
  private readonly fileRanks = new Map<string, string>();
  private pending: { id: string; type: ts.Type; symbol: ts.Symbol }[] = [];

  constructor(
    readonly project: Project,
    readonly checker: Checker,
    readonly importer: Importer,
    /** Classes are written as the data that they carry. */
    readonly isStandalone: boolean,
  ) {}

  /** `label` makes the ids of this type's own declarations, so it must differ from every other root's. */
  read(type: ts.Type, label: string): { shape: Shape; problems: Problem[] } {
    // Reading a type can lead the checker to ask for another contract, which must not take on our queue.
    const outer = this.pending;
    this.pending = [];
    const { shape, problems } = this.walk(label, (typeWalk) => typeWalk.visit(type));
    const { pending } = this;
    // A queue, not recursion: entities may refer to one another in chains of any length.
    for (const { id, type: named, symbol } of pending) {
      const body = this.walk(id, (typeWalk) => typeWalk.structureOf(named));
      const doc = docOf(symbol.declarations ?? []);
      this.declarations[id] = { name: nameOf(symbol), shape: body.shape, ...(doc && { doc }) };
      this.problems.set(id, body.problems);
    }
    this.pending = outer;
    const reached = [...countReferences([shape], this.declarations).keys()];
    return { shape, problems: [...problems, ...reached.flatMap((id) => this.problems.get(id) ?? [])] };
  }

  /** A reference to the declaration of a named type, which is read before `extract` returns. */
  declare(type: ts.Type, symbol: ts.Symbol): Shape {
    const [node] = symbol.declarations ?? [];
    let id = this.ids.get(type) ?? (node && this.adopted.get(node));
    if (id === undefined) {
      id = `${node?.getSourceFile().fileName}:${node?.pos}:${symbol.name}`;
      this.ids.set(type, id);
      this.pending.push({ id, type, symbol });
    }
    return { kind: "reference", id };
  }

  /** Notes that an alias in a snippet stands for a declaration that we already have. */
  adopt(alias: ts.Node, id: string): void {
    this.adopted.set(alias, id);
  }

  /** A key that orders files alike wherever the project and its packages lie. */
  rankOfFile(path: string): string {
    let rank = this.fileRanks.get(path);
    rank ??=
      isInPackage(path) || path === snippetFile
        ? path.replace(/.*\/node_modules\//, "")
        : relativePath(this.project.outFile, path);
    this.fileRanks.set(path, rank);
    return rank;
  }

  noteImport<Named extends Shape>(shape: Named, type: ts.Type): Named {
    this.imported.set(JSON.stringify(shape), type);
    return shape;
  }

  /** Takes over what another checker's reader knows of a shape, so that this one can answer for it. */
  borrow(root: Shape, other: ShapeReader): void {
    const ids = [...countReferences([root], { ...other.declarations, ...this.declarations }).keys()];
    const added = ids.flatMap((id) => {
      const declaration = this.declarations[id] ? undefined : other.declarations[id];
      if (declaration) this.declarations[id] = declaration;
      return declaration?.shape ?? [];
    });
    for (const shape of [root, ...added]) {
      walkShape(shape, (part) => {
        const type = isNamed(part) && !this.importedType(part) ? other.importedType(part) : undefined;
        const [declaration] = (type?.aliasSymbol ?? type?.symbol)?.declarations ?? [];
        if (declaration) this.noteImport(part, this.checker.getTypeAtLocation(declaration));
      });
    }
  }

  importedShapes(): Shape[] {
    return [...this.imported.keys()].map((key) => JSON.parse(key));
  }

  /** The type behind an import or a global. */
  importedType(shape: Shape): ts.Type | undefined {
    return this.imported.get(JSON.stringify(shape));
  }

  private walk(label: string, run: (typeWalk: TypeWalk) => Shape): { shape: Shape; problems: Problem[] } {
    const typeWalk = new TypeWalk(this, label);
    try {
      const shape = run(typeWalk);
      Object.assign(this.declarations, typeWalk.declarations());
      return { shape, problems: typeWalk.problems };
    } catch (error) {
      if (!(error instanceof PastLimit)) throw error;
      const message = `is nested more than ${limits.typeDepth} deep or has more than ${limits.typeSize} parts, so it is written as unknown. Annotate it with a finite type`;
      return { shape: keyword("unknown"), problems: [{ code: "type-limit", message }] };
    }
  }
}

/** A default export is called `default` by the checker, whatever its declaration calls it. */
export function nameOf(symbol: ts.Symbol): string {
  const [declaration] = symbol.declarations ?? [];
  const name = declaration && ts.getNameOfDeclaration(declaration);
  return name && ts.isIdentifier(name) ? name.text : symbol.name === "default" ? "Default" : symbol.name;
}
