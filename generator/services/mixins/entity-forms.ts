import type { Choices } from "../../contracts/model";
import type { ObjectShape, Shape } from "../../contracts/shape";
import { keyword, objectOf } from "../../contracts/shape-builders";
import { isKeyword } from "../../contracts/shape-queries";
import type { BuiltinHost } from "../builtin";
import { declareFor, fieldsOf } from "./parts";

/** How a field that can be populated is typed. */
export type FieldForm = "stored" | "populated" | "either";

/** What one database mixin knows of its entities. */
export interface EntityRules {
  /** The fields that can be populated. */
  populatable(host: BuiltinHost): string[];
  /** Those that are when a call names none; nothing if that cannot be read. */
  defaults(host: BuiltinHost): string[] | undefined;
  /** The keys that the entity is known to have, by which a type of the project's is recognised as it. */
  keys(host: BuiltinHost): string[];
  /** The entity, on top of `named` where the project has a type for it. */
  build(host: BuiltinHost, formOf: (field: string) => FieldForm, named: ObjectShape | undefined): ObjectShape;
}

/** The entity in each form that a result may hold it. They are one type where nothing can be populated. */
export class EntityForms {
  constructor(private readonly rules: EntityRules) {}

  /** Whatever is populated. */
  readonly any = (host: BuiltinHost): Shape =>
    this.isPlain(host) ? this.stored(host) : this.declared(host, "Entity", () => "either");

  readonly stored = (host: BuiltinHost): Shape =>
    host.namedEntity(this.rules.keys(host))?.shape ??
    this.declared(host, this.isPlain(host) ? "Entity" : "StoredEntity", () => "stored");

  /** As a call with no `populate` gives it. */
  readonly usual = (host: BuiltinHost): Shape => {
    const defaults = this.rules.defaults(host);
    if (!defaults) return this.any(host);
    if (!this.rules.populatable(host).some((name) => defaults.includes(name))) return this.stored(host);
    return this.declared(host, "DefaultEntity", (name) => (defaults.includes(name) ? "populated" : "stored"));
  };

  /** The part of `Choices` for a result that follows the params' `populate`. */
  readonly population = (host: BuiltinHost): Choices => {
    if (this.isPlain(host)) return {};
    const population = declareFor(host, "Population", () => {
      const names = this.rules.populatable(host);
      const populated = this.built(host, () => "populated").fields.filter(({ name }) => names.includes(name));
      // An unreadable field must not stop an annotation that knows better.
      const known = populated.map(({ name, shape }) => ({
        name,
        shape: isKeyword(shape, "unknown") ? keyword("any") : shape,
      }));
      return objectOf(
        fieldsOf({
          entity: this.any(host),
          usual: this.usual(host),
          stored: this.stored(host),
          populated: objectOf(known),
        }),
      );
    });
    return { population };
  };

  private isPlain(host: BuiltinHost): boolean {
    return this.rules.populatable(host).length === 0;
  }

  private declared(host: BuiltinHost, suffix: string, formOf: (field: string) => FieldForm): Shape {
    return declareFor(host, suffix, () => this.built(host, formOf));
  }

  private built(host: BuiltinHost, formOf: (field: string) => FieldForm): ObjectShape {
    const named = host.namedEntity(this.rules.keys(host));
    return this.rules.build(host, formOf, named && objectOf(named.fields));
  }
}
