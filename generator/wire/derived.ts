import type { Declarations, Shape } from "../contracts/shape";
import { keyword } from "../contracts/shape-builders";

/** Makes a changed copy of each declaration that is asked for, once, so that recursive types stay finite. */
export class DerivedDeclarations {
  private readonly pending: (() => void)[] = [];
  private isDraining = false;

  constructor(
    private readonly declarations: Declarations,
    /** Sets the ids of these copies apart from all others. */
    private readonly tag: string,
    private readonly rename: (name: string, id: string) => string,
  ) {}

  reference(id: string, change: (shape: Shape) => Shape): Shape {
    const source = this.declarations[id];
    if (!source) return keyword("unknown");
    const derived = `${this.tag} ${id}`;
    if (!this.declarations[derived]) {
      const copy = { ...source, name: this.rename(source.name, id) };
      this.declarations[derived] = copy;
      this.pending.push(() => {
        copy.shape = change(source.shape);
      });
      this.drain();
    }
    return { kind: "reference", id: derived };
  }

  /** A queue, not recursion: entities may refer to one another in chains of any length. */
  private drain(): void {
    if (this.isDraining) return;
    this.isDraining = true;
    for (let step = this.pending.pop(); step; step = this.pending.pop()) step();
    this.isDraining = false;
  }
}
