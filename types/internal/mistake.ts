/**
 * Stands where no value is right, so that the compiler's error holds a sentence. It can be called, which spares a
 * function in that place further errors about its arguments.
 */
export interface Mistake<Sentence extends string> {
  (...args: any[]): unknown;
  mistake: Sentence;
}

/** A word with one letter dropped, or two neighbours swapped. */
export type Slips<Word, Head extends string = ""> = Word extends `${infer First}${infer Rest}`
  ?
      | `${Head}${Rest}`
      | (Rest extends `${infer Second}${infer Tail}` ? `${Head}${Second}${First}${Tail}` : never)
      | Slips<Rest, `${Head}${First}`>
  : never;

/** Anything but a schema, for a key that may also be a project's own. */
export type Misplaced<Sentence extends string> =
  string | number | boolean | null | undefined | { "~standard"?: Mistake<Sentence>; [key: string]: any };
