import type { Evaluator } from "../../evaluate/evaluator";
import { construct, isMoleculerService } from "../../evaluate/language/classes";
import { baseOf, lineageOf, readMember } from "../../evaluate/language/members";
import type { ClassValue, ObjectValue, Value } from "../../evaluate/value";
import { member, newObject, unknown } from "../../evaluate/value-builders";
import { textOf } from "../../evaluate/value-queries";
import { ts } from "../../load/compiler";
import { excerpt, hasModifier, placeOf } from "../../load/syntax";
import { readDecoratedClass } from "./decorators";

/** Whether a class may be a service, so that it is worth constructing. */
export function mayBeService(value: ClassValue): boolean {
  if (hasModifier(value.node, ts.SyntaxKind.AbstractKeyword)) return false;
  return baseOf(value) !== undefined || lineageOf(value).some(({ node }) => ts.getDecorators(node));
}

/**
 * Constructs a class as a broker would, and returns the schemas that it registers. A class that is
 * expected to be a service, and registers none that we can see, gets a warning.
 */
export function readClass(evaluator: Evaluator, value: ClassValue, isExpected: boolean): Value[] {
  const before = evaluator.registrations.length;
  const instance = construct(evaluator, value, [unknown(value)], value);
  const decorated = lineageOf(value)
    .map((each) => readDecoratedClass(evaluator, each, instance))
    .find(Boolean);
  const registered = evaluator.registrations.slice(before).filter((each) => each.instance === instance);
  const schemas = [...registered.map((each) => each.schema), ...(decorated ? [decorated] : [])];
  if (schemas.length > 0 || !isExpected) return schemas;
  const guess = readForeignSubclass(evaluator, value, instance);
  return guess ? [guess] : [];
}

/** A class whose schema is built by a package that we do not know: by its base class, or by its decorators. */
function readForeignSubclass(
  evaluator: Evaluator,
  value: ClassValue,
  instance: Value,
): ObjectValue | undefined {
  const base = baseOf(value);
  const heritage = value.node.heritageClauses?.[0] ?? value.node;
  if (
    !base ||
    !/Service/.test(base.kind === "external" ? `${base.path} ${base.node.getText()}` : heritage.getText())
  )
    return undefined;
  const name = ["serviceName", "name"]
    .map((key) => readMember(evaluator, instance, key, value))
    .find((each) => textOf(each));
  if (!name || isMoleculerService(base)) {
    const message = `This class ${excerpt(heritage)}, but its schema is built by code that is not part of the project, so it is left out. If it is a service, declare it by hand in ActionsMapping, or use --from.`;
    evaluator.project.warn("unreadable-service", message, placeOf(value.node.name ?? value.node));
    return undefined;
  }
  const schema = newObject({ node: value.node.name ?? value.node, scope: value.scope }, [
    ["name", member(name)],
  ]);
  schema.gaps.push(unknown({ node: heritage, scope: value.scope }));
  return schema;
}
