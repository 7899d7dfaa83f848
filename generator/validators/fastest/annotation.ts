import type { Declarations, Field, Shape } from "../../contracts/shape";
import { unionOf } from "../../contracts/shape-builders";
import { isKeyword, resolveShape } from "../../contracts/shape-queries";

/** What the handler declares for one value. Each question has no answer where it declares nothing useful. */
export class Annotation {
  constructor(
    private readonly shape: Shape | undefined,
    private readonly declarations: Declarations,
  ) {}

  /** The members that `fits` accepts, less `null` and `undefined`, which are the schema's to decide. */
  narrow(fits: (member: Shape) => boolean = () => true): Shape | undefined {
    const kept = this.members().filter(
      ({ resolved }) => !isKeyword(resolved, "any", "unknown", "null", "undefined", "void") && fits(resolved),
    );
    const shape = unionOf(kept.map(({ written }) => written));
    return isKeyword(shape, "never") ? undefined : shape;
  }

  admits(name: "null" | "undefined"): boolean {
    return this.members().some(({ resolved }) => isKeyword(resolved, name));
  }

  /** Every key that some member names. */
  fields(): Map<string, Field> {
    const fields = new Map<string, Field>();
    for (const field of this.objects().flatMap((object) => object.fields)) {
      const earlier = fields.get(field.name);
      fields.set(
        field.name,
        earlier ? { ...field, ...earlier, shape: unionOf([earlier.shape, field.shape]) } : field,
      );
    }
    return fields;
  }

  /** The values under its index signatures. */
  values(): Annotation {
    return this.of(this.objects().flatMap((object) => (object.indexes ?? []).map((index) => index.value)));
  }

  hasIndex(): boolean {
    return this.objects().some((object) => object.indexes?.length);
  }

  /** Its items, or those at one position. */
  items(position?: number): Annotation {
    return this.of(
      this.members().flatMap(({ resolved }) => {
        if (resolved.kind === "array") return [resolved.element];
        if (resolved.kind !== "tuple") return [];
        const shapes = resolved.elements.map((element) => element.shape);
        return position === undefined ? shapes : shapes.slice(position, position + 1);
      }),
    );
  }

  field(field: Field | undefined): Annotation {
    if (!field) return this.of([]);
    return this.of(field.optional ? [field.shape, { kind: "keyword", name: "undefined" }] : [field.shape]);
  }

  private of(shapes: Shape[]): Annotation {
    return new Annotation(shapes.length > 0 ? unionOf(shapes) : undefined, this.declarations);
  }

  private objects() {
    return this.members(["union", "intersection"]).flatMap(({ resolved }) =>
      resolved.kind === "object" ? [resolved] : [],
    );
  }

  /** `written` keeps a reference, so that a shared type keeps its name. */
  private members(through: Shape["kind"][] = ["union"]) {
    const found: { written: Shape; resolved: Shape }[] = [];
    const seen = new Set<Shape>();
    const visit = (written: Shape) => {
      const resolved = resolveShape(written, this.declarations);
      if (seen.has(resolved)) return;
      seen.add(resolved);
      if ("members" in resolved && through.includes(resolved.kind)) resolved.members.forEach(visit);
      else found.push({ written, resolved });
    };
    if (this.shape) visit(this.shape);
    return found;
  }
}

export function isList(shape: Shape): boolean {
  return shape.kind === "array" || shape.kind === "tuple";
}

export function isObjectLike(shape: Shape): boolean {
  if (shape.kind === "import") return shape.of !== "enum";
  if (shape.kind === "object") return shape.fields.length > 0 || Boolean(shape.indexes?.length);
  if (shape.kind === "intersection") return !shape.members.some(isPrimitive);
  return shape.kind === "global";
}

/** Whether it is a string, a number or a boolean. */
export function isPrimitive(shape: Shape): boolean {
  return isText(shape) || shape.kind === "literal" || isKeyword(shape, "number", "boolean");
}

export function isText(shape: Shape): boolean {
  if (shape.kind === "literal") return typeof shape.value === "string";
  if (shape.kind === "import") return shape.of === "enum";
  if (shape.kind === "intersection") return shape.members.some(isText);
  return shape.kind === "template" || isKeyword(shape, "string");
}
