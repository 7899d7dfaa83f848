import type { External, Member, Value } from "../../evaluate/value";

export function isZodValue(value: Value): boolean {
  return value.kind === "external" && /^zod(?:\/|$)/.test(value.module);
}

/** The `new ZodParams(...)` behind a value that is that instance, its `.schema` or its `.validator`. */
export function instanceBehind(value: Value): External | undefined {
  if (value.kind !== "external") return undefined;
  if (/^ZodParams\(\)\.(?:schema|validator)$/.test(value.path)) return value.parent;
  return value.path === "ZodParams()" ? value : undefined;
}

export function instanceIn({ value }: Member): External | undefined {
  return (
    instanceBehind(value) ??
    (value.kind === "object" ? value.gaps.map(instanceBehind).findLast(Boolean) : undefined)
  );
}

/** Whether params are a set of Zod fields: ZodParams, its `.schema` spread among more fields, or a bare shape. */
export function isZodShape(params: Member): boolean {
  const { value } = params;
  return (
    Boolean(instanceIn(params)) ||
    (value.kind === "object" && [...value.members.values()].some((each) => isZodValue(each.value)))
  );
}
