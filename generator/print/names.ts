import { shapesOf } from "../contracts/link";
import type { Model } from "../contracts/model";
import type { ImportShape } from "../contracts/shape";
import { walkShape } from "../contracts/shape-queries";
import { compareText } from "../support/compare";
import { isIdentifier, propertyName, quote } from "./text";
import type { Naming } from "./type-text";

/** Names that the file itself uses, and words that cannot name a type. */
const reserved =
  `ActionsMapping ChannelsMapping EventsMapping GeneratedContracts ParamChecks UntypedService Contracts contractsId
  Array ReadonlyArray Promise Record globalThis any unknown never void undefined null string number boolean bigint
  symbol object as async await break case catch class const continue debugger default delete do else enum
  export extends false finally for function if implements import in infer instanceof interface intrinsic keyof
  let new package private protected public readonly return static super switch this throw true try type typeof
  unique var while with yield`.split(/\s+/);

export interface FileNaming extends Naming {
  /** The import statements that the names need. */
  imports: string[];
  /** A name like `wish` that nothing else in the file has. */
  claim(wish: string): string;
  isTaken(name: string): boolean;
}

/** Gives each declaration and import a name that clashes with nothing else in the file. */
export function nameTypes(model: Model): FileNaming {
  const taken = new Set(reserved);
  const wanted = new Map<string, ImportShape>();
  const keyOf = (shape: ImportShape) => JSON.stringify([shape.module, shape.path[0]]);
  for (const root of [...shapesOf(model), ...Object.values(model.declarations).map((each) => each.shape)]) {
    walkShape(root, (shape) => {
      if (shape.kind === "global") taken.add(shape.name.replace(/\..*/, ""));
      if (shape.kind === "import" && !wanted.has(keyOf(shape))) wanted.set(keyOf(shape), shape);
    });
  }
  const claim = (wish: string) => {
    const base = isIdentifier(wish) ? wish : `Type${wish.replace(/\W/g, "")}`;
    let name = base;
    for (let rank = 2; taken.has(name); rank++) name = `${base}_${rank}`;
    taken.add(name);
    return name;
  };

  const locals = new Map<string, string>();
  const clauses = new Map<string, string[]>();
  const imports: string[] = [];
  for (const [key, { module, path, name }] of [...wanted].sort(([left], [right]) =>
    compareText(left, right),
  )) {
    const [exported] = path;
    const local = claim(exported === undefined || exported === "default" ? name : exported);
    locals.set(key, local);
    // An empty path is the module itself: `export = SomeClass`.
    if (exported === undefined) imports.push(`import type ${local} = require(${quote(module)});`);
    else {
      const clause = local === exported ? local : `${propertyName(exported)} as ${local}`;
      clauses.set(module, [...(clauses.get(module) ?? []), clause]);
    }
  }
  for (const [module, names] of clauses)
    imports.push(`import type { ${names.join(", ")} } from ${quote(module)};`);

  const declared = new Map(Object.entries(model.declarations).map(([id, { name }]) => [id, claim(name)]));
  return {
    imports,
    claim,
    isTaken: (name) => taken.has(name),
    reference: (id) => declared.get(id) ?? "unknown",
    imported: (shape) => [locals.get(keyOf(shape)), ...shape.path.slice(1)].join("."),
  };
}
