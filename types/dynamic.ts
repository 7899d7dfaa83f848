/**
 * An action or event name that is built at run time: it takes any params, and its result is `unknown`.
 *
 * @example
 * await broker.call(`${plugin}.install` as Dynamic, { force: true });
 */
export type Dynamic = string & { readonly "~dynamic": true };
