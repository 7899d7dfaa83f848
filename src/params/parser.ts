export interface Issue {
  message: string;
  path?: readonly (PropertyKey | { key: PropertyKey })[] | undefined;
  [detail: string]: unknown;
}

/** A Standard Schema result. */
export type Outcome = { value: unknown; issues?: undefined } | { issues: readonly Issue[] };

/** Returns a promise only where the schema made one. */
export type Parser = (value: unknown) => Outcome | Promise<Outcome>;

/** Continues with an outcome at once if it is there, so that synchronous schemas stay synchronous. */
export function andThen<Next>(outcome: ReturnType<Parser>, next: (outcome: Outcome) => Next) {
  return "then" in outcome ? outcome.then(next) : next(outcome);
}
