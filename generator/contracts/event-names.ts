const internalEvent =
  /^\$(?:broker|services|node|transporter|transit|circuit-breaker|cacher|discoverer|metrics|tracing)\./;

export function isPattern(name: string): boolean {
  return /[*?]/.test(name);
}

/**
 * Whether a listener of this name makes an entry in the mapping. Moleculer's own events are always known,
 * and a pattern with no literal part would admit every typo.
 */
export function definesEvent(name: string): boolean {
  return /[^*?.$]/.test(name) && !internalEvent.test(name);
}

/** Matches as a broker does for events and hook keys, quirks included: a dot in a pattern is any character. */
export function matchesPattern(name: string, pattern: string): boolean {
  if (!isPattern(pattern)) return name === pattern;
  const [, head, stars] = /^([^*?]*)(\*\*?)$/.exec(pattern) ?? [];
  if (head !== undefined) {
    // After a literal head the broker skips one character before it looks for a dot.
    return name.startsWith(head) && (stars === "**" || !name.includes(".", head ? head.length + 1 : 0));
  }
  const source = pattern.replace(/\*\*|[*?]|^\$/g, (token) => wildcards[token] ?? token);
  try {
    return new RegExp(`^${source}$`).test(name);
  } catch {
    return false;
  }
}

const wildcards: Record<string, string> = { "**": ".*", "*": "[^.]*", "?": ".", $: "\\$" };
