import type { Declarations, NamedShape, Shape } from "../../contracts/shape";
import { keyword, mapParts } from "../../contracts/shape-builders";
import { countReferences, isNamed } from "../../contracts/shape-queries";
import { ts } from "../../load/compiler";
import { isStreamType } from "./named-types";
import { isClassGetter, isInheritedFromBuiltin, isSymbolKeyed } from "./object-types";
import type { ShapeReader } from "./shape-reader";
import { structuralReader } from "./structural";

const { TypeFlags: Flags } = ts;

/** A type that takes longer to search is taken to change, and is then written out within the usual limits. */
const longestSearch = 2000;

/** Looks behind the imports and globals of a model that has not been linked yet. */
export class ImportedTypes {
  private structural: ShapeReader | undefined;
  private readonly opened = new Map<ts.Type, { shape: Shape; into: Declarations }>();
  private readonly changing = new Map<ts.Type, boolean>();

  constructor(
    private readonly shapeReader: ShapeReader,
    private readonly program: ts.Program,
  ) {}

  /** Those that this run has met. */
  shapes(): NamedShape[] {
    return this.shapeReader.importedShapes().filter(isNamed);
  }

  open(shape: NamedShape, declarations: Declarations): Shape {
    const type = this.typeOf(shape);
    if (!type) return (shape.kind === "import" && shape.values) || keyword("unknown");
    const known = this.opened.get(type);
    if (known?.into === declarations) return known.shape;
    this.structural ??= structuralReader(this.shapeReader.project, this.program);
    const root = this.structural.read(type, JSON.stringify(shape)).shape;
    // The two extractors give one type the same id, but not the same shape.
    const rename = (part: Shape): Shape =>
      part.kind === "reference" ? { ...part, id: `opened ${part.id}` } : mapParts(part, rename);
    for (const id of countReferences([root], this.structural.declarations).keys()) {
      const declaration = this.structural.declarations[id];
      if (declaration) declarations[`opened ${id}`] ??= { ...declaration, shape: rename(declaration.shape) };
    }
    const opened = rename(root);
    this.opened.set(type, { shape: opened, into: declarations });
    return opened;
  }

  isStream(shape: NamedShape): boolean {
    const type = this.typeOf(shape);
    return type ? isStreamType(type) : shape.name === "NodeJS.ReadableStream";
  }

  /** Asks the checker, and stops at the first find: every run counts these, and writing types out is slow. */
  changes(shape: NamedShape): boolean {
    const root = this.typeOf(shape);
    if (!root) return false;
    const changes = this.changing.get(root) ?? this.search(root);
    this.changing.set(root, changes);
    return changes;
  }

  /** `Object` and the wrappers are interfaces by declaration, but hold primitives. */
  private typeOf(shape: NamedShape): ts.Type | undefined {
    const isWrapper = shape.kind === "global" && /^(?:Object|String|Number|Boolean)$/.test(shape.name);
    return isWrapper ? undefined : this.shapeReader.importedType(shape);
  }

  private search(root: ts.Type): boolean {
    const { checker } = this.shapeReader;
    const reached = new Set([root]);
    for (const type of reached) {
      if (type.flags & (Flags.BigIntLike | Flags.ESSymbolLike) || reached.size > longestSearch) return true;
      let parts: readonly ts.Type[] = [];
      if (type.isUnionOrIntersection()) {
        // The rest of a branded primitive is make-believe.
        const primitive = type.isIntersection() && type.types.find((part) => !(part.flags & Flags.Object));
        parts = primitive ? [primitive] : type.types;
      } else if (checker.isArrayType(type) || checker.isTupleType(type)) {
        parts = checker.getTypeArguments(type as ts.TypeReference);
        const members = parts.flatMap((part) => (part.isUnion() ? part.types : [part]));
        if (members.some((member) => member.flags & Flags.Undefined)) return true;
      } else if (type.flags & Flags.Object) {
        const properties = type.getProperties().filter((property) => !isSymbolKeyed(property));
        const behaviour = ts.SymbolFlags.Method | ts.SymbolFlags.Accessor;
        if (type.getCallSignatures().length > 0 || properties.some(({ flags }) => flags & behaviour))
          return true;
        if (properties.some((each) => isInheritedFromBuiltin(each) || isClassGetter(each))) return true;
        parts = [
          ...properties.map((property) => checker.getTypeOfSymbol(property)),
          ...checker.getIndexInfosOfType(type).map((index) => index.type),
        ];
      }
      for (const part of parts) reached.add(part);
    }
    return false;
  }
}
