type Issue = { message: string; path?: string[] };
type Outcome<Output> = { value: Output } | { issues: Issue[] };

/** As much of standardschema.dev as an adapter needs. `types` is never set: it is there for the compiler. */
export interface StandardSchema<Input, Output> {
  "~standard": {
    version: 1;
    vendor: string;
    validate(value: unknown): Outcome<Output>;
    types?: { input: Input; output: Output };
  };
}

/** Joins an intersection into one object, which is how editors then show it. */
export type Flat<Type> = { [Key in keyof Type]: Type[Key] } & {};
