import { ImportedTypes } from "../checker/shapes/imported-types";
import { builtinForm } from "../contracts/json-builtins";
import type { Declarations, NamedShape, Shape } from "../contracts/shape";
import { isNamed } from "../contracts/shape-queries";
import type { Inference } from "../infer/inference";
import type { NamedTypes } from "../wire/wire";
import type { Memory } from "./memory";

interface Facts {
  changes: boolean;
  isStream: boolean;
  opened: { shape: Shape; declarations: Declarations } | undefined;
}

const remembered = new WeakMap<Memory, Map<string, Facts>>();

/**
 * What lies behind the names in a run's model. A watcher reuses contracts whose types this run's checker
 * never met, so there the answers are taken while they can be, and kept beside its memory.
 */
export function namedTypesOf(
  { shapeReader, program, run: { memory } }: Inference,
  mayOpen: boolean,
): NamedTypes {
  const checked = new ImportedTypes(shapeReader, program);
  if (!memory) return checked;
  const known = remembered.get(memory) ?? new Map<string, Facts>();
  remembered.set(memory, known);
  for (const shape of shapeReader.importedShapes().filter(isNamed)) {
    if (builtinForm(shape)) continue;
    const changes = checked.changes(shape);
    const declarations: Declarations = {};
    // Even without a flag, params that JSON changes are searched for what is lost.
    const opened =
      mayOpen || changes ? { shape: checked.open(shape, declarations), declarations } : undefined;
    known.set(JSON.stringify(shape), { changes, isStream: checked.isStream(shape), opened });
  }
  const factsOf = (shape: NamedShape) => known.get(JSON.stringify(shape));
  return {
    changes: (shape) => factsOf(shape)?.changes ?? checked.changes(shape),
    isStream: (shape) => factsOf(shape)?.isStream ?? checked.isStream(shape),
    open(shape, declarations) {
      const opened = factsOf(shape)?.opened;
      Object.assign(declarations, opened?.declarations);
      return opened?.shape ?? checked.open(shape, declarations);
    },
  };
}
