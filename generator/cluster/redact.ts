import { isRecord } from "../validators/fastest/rule";

const mask = "***";
const secretKey = /pass|pwd|token|secret|key$|seed|jwt/i;

/**
 * An address without its credentials or query. It is not parsed as a URL, because a password with a bare
 * `@` or `/` would then pass for a host or a path.
 */
export function redactUrl(address: string): string {
  return address.replace(/^([a-z][\w+.-]*:\/\/)?[\s\S]*@/i, `$1${mask}@`).replace(/\?[\s\S]+/, `?${mask}`);
}

/** The passwords and tokens in a transporter setting: a URL, or options at any depth. */
export function secretsOf(setting: unknown, depth = 0): string[] {
  if (typeof setting === "string") return secretsOfUrl(setting);
  if (depth > 5 || !(isRecord(setting) || Array.isArray(setting))) return [];
  return Object.entries(setting).flatMap(([key, value]) =>
    typeof value === "string" && secretKey.test(key) ? [value] : secretsOf(value, depth + 1),
  );
}

function secretsOfUrl(list: string): string[] {
  return list.split(/[,;]\s*(?=[a-z][\w+.-]*:\/\/)/i).flatMap((url) => {
    const credentials = /^(?:[a-z][\w+.-]*:\/\/)?([\s\S]*)@/i.exec(url)?.[1] ?? "";
    const password = credentials.slice(credentials.indexOf(":") + 1);
    // A client that splits a badly escaped URL in the wrong place may quote a piece of the password.
    const pieces = password.split(/[@/:?#,]/).filter((piece) => piece.length > 2);
    const query = [...new URLSearchParams(url.split("?")[1])].filter(([key]) => secretKey.test(key));
    return [password, ...pieces, ...query.map(([, value]) => value)];
  });
}

/** A client's or a server's message, with each secret masked in every spelling. */
export function redactText(text: string, secrets: string[]): string {
  const spellings = secrets
    .filter(Boolean)
    .flatMap((secret) => [secret, decoded(secret), new URLSearchParams({ "": secret }).toString().slice(1)])
    .sort((left, right) => right.length - left.length);
  const masked = text.replace(/[a-z][\w+.-]{0,20}:\/\/\S+/gi, (url) => redactUrl(url));
  return spellings.reduce((rest, secret) => rest.replaceAll(secret, mask), masked);
}

function decoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}
