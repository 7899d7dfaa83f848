/** Orders by code unit, which unlike `localeCompare` is the same on every machine. */
export function compareText(left: string, right: string): number {
  return left < right ? -1 : left > right ? 1 : 0;
}

export function compareNames(left: { name: string }, right: { name: string }): number {
  return compareText(left.name, right.name);
}
