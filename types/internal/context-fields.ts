import type { IsEmpty } from "./basics";

/** The meta that Moleculer itself reads. */
export type BuiltInMeta = {
  /** `false` makes the call, and those that it makes, pass the cache by. */
  $cache?: boolean;
};

/** The meta that moleculer-web reads and writes. */
export type GatewayMeta = {
  $statusCode?: number;
  $statusMessage?: string;
  /** The `Content-Type` of the response. */
  $responseType?: string;
  $responseHeaders?: Record<string, any>;
  /** Where a response with a 3xx or 201 status points. */
  $location?: string;
  /** The fields of a multipart upload. */
  $multipart?: Record<string, any>;
  /** The query and path params of an upload. */
  $params?: Record<string, any>;
};

/** What an open interface adds to a context: nothing while it is empty. */
export type Shared<Open> = IsEmpty<Open> extends true ? unknown : Open;

/** The keys that are admitted beside an open interface's: any, until it has a member. */
export type Undeclared<Open> = IsEmpty<Open> extends true ? Record<string, any> : {};
