import { boundsFor, constrained } from "../../contracts/constraints";
import type { Constraints, Shape } from "../../contracts/shape";
import { unionOf } from "../../contracts/shape-builders";
import { isKeyword } from "../../contracts/shape-queries";
import { Opaque } from "../../evaluate/plain";
import type { Rule } from "./rule";

const formats: Record<string, string> = { email: "email", uuid: "uuid", url: "uri" };

/** A rule's shape with what the rule demands beyond the type. */
export function withRuleConstraints(shape: Shape, rule: Rule): Shape {
  // A sanitizer or a conversion changes the value before it is judged, and a function may overrule anything.
  const isChanged = Object.keys(rule).some(
    (key) => /^(?:trim|pad|normalize|custom$)|(?:lower|upper)case$/i.test(key) && rule[key],
  );
  if (isChanged || (rule.convert && rule.type !== "number") || (rule.empty && rule.type !== "array"))
    return shape;
  const ofMember = (member: Shape): Shape => {
    const isNumber = isKeyword(member, "number");
    if (isNumber !== (rule.type === "number")) return member;
    const constraints: Constraints[] = [
      boundsFor(member, rule.min, rule.max),
      boundsFor(member, rule.length, rule.length),
    ];
    if (rule.empty === false && !isNumber) constraints.push(boundsFor(member, 1, undefined));
    if (rule.integer === true) constraints.push({ isInteger: true });
    if (rule.positive === true) constraints.push({ exclusiveMinimum: 0 });
    if (rule.negative === true) constraints.push({ exclusiveMaximum: 0 });
    const source =
      rule.pattern instanceof Opaque ? rule.pattern.pattern : rule.patternFlags ? undefined : rule.pattern;
    if (rule.type === "string" && typeof source === "string") constraints.push({ pattern: source });
    if (Object.hasOwn(formats, rule.type)) constraints.push({ format: formats[rule.type] });
    return constraints.reduce(constrained, member);
  };
  return /^(?:string|number|array|email|uuid|url)$/.test(rule.type) &&
    (rule.type !== "url" || !(rule.min ?? rule.max))
    ? shape.kind === "union"
      ? unionOf(shape.members.map(ofMember))
      : ofMember(shape)
    : shape;
}
