/** Joins as moleculer-web does: single slashes, one in front and none behind. */
export const joinPaths = (...parts: string[]) =>
  `/${parts.join("/")}`.replace(/\/+/g, "/").replace(/(?<=.)\/$/, "");

/** In path-to-regexp's words: `/:id?` for moleculer-web 0.10, and `{/:id}` for 0.11. */
const optionalPart = /([/.]?:\w+(?:\([^)]*\))?)[?*](?!\w)|\{([^{}]*)\}/;

/** The OpenAPI paths that a gateway's path stands for. There are none if a part has no name, as in `(.*)`. */
export function templatesOf(path: string): string[] {
  const optional = optionalPart.exec(path);
  if (optional) {
    const [before, after] = [path.slice(0, optional.index), path.slice(optional.index + optional[0].length)];
    return ["", optional[1] ?? optional[2]].flatMap((part) => templatesOf(before + part + after));
  }
  const template = path.replace(/[:*](\w+)(?:\([^)]*\))?\+?/g, "{$1}");
  return /[()*?]/.test(template) ? [] : [joinPaths(template)];
}
