/** The action and event names in a generated file, read from its layout so that no compiler is needed. */
function namesIn(text: string): Set<string> {
  const names = new Set<string>();
  const body = (name: string) =>
    new RegExp(`^export interface ${name} \\{\\r?\\n([\\s\\S]*?)^\\}`, "m").exec(text)?.[1] ?? "";
  const keys = (name: string) => body(name).matchAll(/^( {2}| {4})(?:"(.*?)"|([\w$]+)): /gm);
  let prefix = "";
  for (const [, indent, quoted, bare] of keys("ActionsMapping")) {
    const key = quoted ?? bare ?? "";
    if (indent?.length === 2) prefix = key && `${key}.`;
    else names.add(prefix + key);
  }
  // Events are shared between repositories, so they say whose file it is only where nothing else does.
  if (names.size > 0) return names;
  for (const [, indent, quoted, bare] of keys("EventsMapping"))
    if (indent?.length === 2) names.add(`event ${quoted ?? bare}`);
  return names;
}

/**
 * Whether a generated file was made from the same services as `current`, perhaps some changes ago.
 * Two repositories may share a few actions (a gateway's, a health check), but not most of them.
 */
export function isCopyOf(text: string, current: string): boolean {
  const [names, ours] = [[...namesIn(text)], namesIn(current)];
  return names.filter((name) => ours.has(name)).length > names.length / 2;
}
