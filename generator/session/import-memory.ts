import type { ImportedTypes } from "../checker/shapes/imported-types";
import { builtinForm } from "../contracts/json-builtins";
import type { Declarations, NamedShape, Shape } from "../contracts/shape";
import type { NamedTypes } from "../wire/wire";

interface Facts {
  changes: boolean;
  isStream: boolean;
  opened: { shape: Shape; declarations: Declarations } | undefined;
}

/**
 * What lies behind the imports and globals in remembered contracts. A later run's checker never meets those
 * types, so the answers are taken while they can be.
 */
export class ImportMemory {
  constructor(readonly known = new Map<string, Facts>()) {}

  recall(checked: ImportedTypes, mayOpen: boolean): NamedTypes {
    const { known } = this;
    for (const shape of checked.shapes()) {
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
}
