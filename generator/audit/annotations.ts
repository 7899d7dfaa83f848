import { findClash } from "../contracts/overlap";
import type { Declarations } from "../contracts/shape";
import { describeShape } from "../print/describe";
import type { ActionDefinition, ListenerDefinition } from "../services/definitions";
import type { Finding } from "./findings";
import { type Callees, mayBeRewritten } from "./handlers/callees";

/** Finds a handler whose annotation cannot be true of anything that its schema lets through. */
export function checkAnnotation(
  callees: Callees,
  definition: ActionDefinition | ListenerDefinition,
  declarations: Declarations,
): Finding[] {
  const [params] = definition.params;
  if (!params || definition.handler?.value.kind === "builtin") return [];
  const callee = callees.of(definition);
  const { label, schema, declared } = callee;
  const validated = declared && schema?.gives();
  const clash = declared && validated && findClash(validated, declared, declarations);
  if (!clash || mayBeRewritten(callee, clash.path)) return [];
  const where = clash.path.length > 0 ? `"${clash.path.join(".").replaceAll(".[]", "[]")}"` : "the params";
  const [gives, says] = [clash.left, clash.right].map((shape) => describeShape(shape, declarations));
  const message = `The schema of ${label} makes ${where} \`${gives}\`, but its handler's annotation says \`${says}\`. Make them agree.`;
  const rule = params.value.kind === "object" ? params.value.members.get(clash.path[0] ?? "") : undefined;
  return [{ isError: false, code: "annotation-conflict", message, node: (rule ?? params).node }];
}
