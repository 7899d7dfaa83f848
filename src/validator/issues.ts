import type { Issue } from "../params/parser";

const formatTypes: Record<string, string> = {
  email: "email",
  url: "url",
  uuid: "uuid",
  regex: "stringPattern",
};
const codeTypes: Record<string, string> = {
  unrecognized_keys: "objectStrict",
  invalid_enum_value: "enumValue",
  invalid_value: "enumValue",
  invalid_literal: "equalValue",
};
const basicTypes = ["string", "number", "boolean", "array", "object", "date", "tuple", "record"];

/** The name that fastest-validator gives the same failure; where it has none, the library's own. */
function typeOf(issue: Issue, isMissing: boolean): string {
  const code = String(issue.code ?? issue.type ?? "invalid");
  if (isMissing && code !== "custom") return "required";
  const { expected, origin = issue.type, format = issue.validation, values } = issue;
  if (code === "invalid_type" && basicTypes.includes(expected as string)) return expected as string;
  if (code === "invalid_type" && (expected === "int" || expected === "integer")) return "numberInteger";
  if ((code === "too_small" || code === "too_big") && basicTypes.includes(origin as string)) {
    return `${origin}${code === "too_small" ? "Min" : "Max"}`;
  }
  if (code === "invalid_value" && (values as unknown[])?.length === 1) return "equalValue";
  return codeTypes[code] ?? formatTypes[format as string] ?? code;
}

/** Errors cross the transporter, where a BigInt bound or a circular input would fail to serialise. */
function sendable(value: unknown, ancestors: unknown[] = []): any {
  if (typeof value === "bigint" || typeof value === "symbol") return String(value);
  if (typeof value === "function" || ancestors.includes(value) || ancestors.length > 20) return undefined;
  if (typeof value !== "object" || value === null || value instanceof Date) return value;
  const inner = (member: unknown) => sendable(member, [...ancestors, value]);
  if (Array.isArray(value)) return value.map(inner);
  return Object.fromEntries(Object.entries(value).map(([key, member]) => [key, inner(member)]));
}

/** `["items", 0, "id"]` gives "items[0].id". */
const fieldName = (path: PropertyKey[]) =>
  path
    .map((key, index) => (typeof key === "number" ? `[${key}]` : `${index > 0 ? "." : ""}${String(key)}`))
    .join("");

/** Gives issues the `field`, `type` and `message` that clients of Moleculer's default validator read. */
export function describeIssues(issues: readonly Issue[], params: unknown, vendor: string): object[] {
  return issues.map((issue) => {
    const path = (issue.path ?? []).map((step) => (typeof step === "object" ? step.key : step));
    const isMissing = path.reduce((value: any, key) => value?.[key], params) == null;
    // Other libraries' issues hold the whole input, secrets and all.
    const details = vendor === "zod" ? issue : { code: issue.code };
    const { message } = issue;
    return sendable({ ...details, path, field: fieldName(path), type: typeOf(issue, isMissing), message });
  });
}
