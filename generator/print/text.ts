import type { Doc } from "../contracts/shape";

const identifier = /^[A-Za-z_$][\w$]*$/;

export function isIdentifier(text: string): boolean {
  return identifier.test(text);
}

/** Line separators, controls and direction marks: legal in source, but they hide or move what follows. */
const invisible = /[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu;
const escapeCharacter = (character: string) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;

export function quote(text: string): string {
  return JSON.stringify(text).replace(invisible, escapeCharacter);
}

export function templateText(text: string): string {
  return quote(text)
    .slice(1, -1)
    .replace(/`|\$(?=\{)/g, "\\$&");
}

export function propertyName(name: string): string {
  return isIdentifier(name) ? name : quote(name);
}

export function indent(text: string): string {
  return `  ${text.replace(/\n(?=.)/g, "\n  ")}`;
}

/** Keeps text from ending its comment, or from acting as a tag or a directive such as `@ts-ignore`. */
function inert(line: string): string {
  return line
    .replaceAll("\t", " ")
    .replace(invisible, escapeCharacter)
    .replaceAll("*/", "*\\/")
    .replace(/(^|[\s*/])@/g, "$1\\@")
    .trimEnd();
}

/** A JSDoc comment and its line break, or nothing when there is nothing to say. */
export function comment(doc: Doc | undefined, source?: string): string {
  const lines = doc?.text ? doc.text.split(/\r\n?|\n/).map(inert) : [];
  const tags = [];
  if (doc?.deprecated !== undefined)
    tags.push(`@deprecated ${inert(doc.deprecated.replace(/\s+/g, " "))}`.trim());
  if (source) tags.push(`@see ${inert(source)}`);
  const all = [...lines, ...tags];
  if (all.length === 0) return "";
  if (lines.length <= 1 && tags.length <= 1 && all.join(" ").length <= 100)
    return `/** ${all.join(" ")} */\n`;
  return `/**\n${all.map((line) => ` * ${line}`.trimEnd()).join("\n")}\n */\n`;
}
