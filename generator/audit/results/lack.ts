import type { TypeQueries } from "../../checker/type-queries";
import { ts } from "../../load/compiler";
import { isFromPackage, keyText, outermost } from "../../load/syntax";

/** A field that a type does not have. */
export interface Lack {
  /** What it has in that place. */
  keys: string[];
  /** The value is made where it is returned, so it can have no more than its type. */
  isWhole: boolean;
  /** Someone wrote the type down, in TypeScript or as an entity's fields. */
  isDeclared: boolean;
}

const { TypeFlags: Flags } = ts;

/** Where the last of the steps, and no earlier one, leads to nothing in any member of a type. */
export function findLack({ checker }: TypeQueries, root: ts.Type, steps: string[]): Lack | undefined {
  const present = (types: ts.Type[]) =>
    types
      .flatMap((type) => (type.isUnion() ? type.types : type))
      .filter(({ flags }) => !(flags & (Flags.VoidLike | Flags.Null | Flags.Never)));
  const partOf = (type: ts.Type, step: string) => {
    if (step === "[]") return checker.isArrayLikeType(type) ? type.getNumberIndexType() : undefined;
    const property = checker.getPropertyOfType(checker.getApparentType(type), step);
    return property && checker.getTypeOfSymbol(property);
  };
  let holders = present([root]);
  let isWhole = true;
  for (const [index, step] of steps.entries()) {
    if (holders.length === 0 || holders.some((type) => isOpen(checker, type))) return undefined;
    const takesOthers = holders.some((type) => type.getStringIndexType());
    const objects = holders.filter(
      (type) => type.flags & (Flags.Object | Flags.Intersection) && !checker.isArrayLikeType(type),
    );
    isWhole &&= objects.every(isReturnedLiteral);
    const next = holders.flatMap((type) => partOf(type, step) ?? []);
    if (next.length > 0) holders = present(next);
    else if (index === steps.length - 1) {
      const keys = holders.flatMap((type) =>
        objects.includes(type)
          ? type.getProperties().map(({ name }) => name)
          : checker.isArrayLikeType(type)
            ? "length"
            : [],
      );
      const isDeclared = objects.every((type) => !(type.symbol?.flags & ts.SymbolFlags.ObjectLiteral));
      return {
        keys,
        isWhole: isWhole && objects.length === holders.length,
        isDeclared: isDeclared && !takesOthers,
      };
    } else return undefined;
  }
  return undefined;
}

function isOpen(checker: ts.TypeChecker, type: ts.Type): boolean {
  if (type.flags & (Flags.Any | Flags.Unknown | Flags.NonPrimitive | Flags.Instantiable)) return true;
  if (!(type.flags & (Flags.Object | Flags.Intersection)) || checker.isArrayLikeType(type)) return false;
  const parts = type.isIntersection() ? type.types : [type];
  // A package's class may come with more than it declares, as a model's document does.
  const isForeign = ({ symbol }: ts.Type) =>
    symbol?.flags & (ts.SymbolFlags.Class | ts.SymbolFlags.Interface) &&
    symbol.declarations?.some(isFromPackage);
  return type.getProperties().length === 0 || parts.some(isForeign);
}

/** An object literal with no spread that goes straight into a `return`, alone or inside another. */
function isReturnedLiteral({ symbol }: ts.Type): boolean {
  const literal = symbol?.valueDeclaration;
  if (
    !literal ||
    !ts.isObjectLiteralExpression(literal) ||
    literal.properties.some(({ name }) => keyText(name) === undefined)
  )
    return false;
  const holder = ts.findAncestor(outermost(literal).parent, (node) => {
    const isPassage =
      ts.isPropertyAssignment(node) ||
      ts.isObjectLiteralExpression(node) ||
      ts.isArrayLiteralExpression(node) ||
      ts.isConditionalExpression(node) ||
      ts.isParenthesizedExpression(node);
    return !isPassage;
  });
  return holder !== undefined && (ts.isReturnStatement(holder) || ts.isArrowFunction(holder));
}
