import type { IsEmpty } from "./basics";

/** The meta that Moleculer itself reads. */
export type BuiltInMeta = {
  /** `false` makes the call, and those that it makes, pass the cache by. */
  $cache?: boolean;
};

/** What an open interface adds to a context: nothing while it is empty. */
export type Shared<Open> = IsEmpty<Open> extends true ? unknown : Open;

/** The keys that are admitted beside an open interface's: any, until it has a member. */
export type Undeclared<Open> = IsEmpty<Open> extends true ? Record<string, any> : {};
