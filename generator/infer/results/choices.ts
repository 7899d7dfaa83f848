import type { TypeQueries } from "../../checker/type-queries";
import type { Choices } from "../../contracts/model";
import type { Field, Shape } from "../../contracts/shape";
import { keyword, unionOf } from "../../contracts/shape-builders";
import { acceptsEmptyObject, membersOf, resolveShape } from "../../contracts/shape-queries";
import type { Value } from "../../evaluate/value";
import { alternatives } from "../../evaluate/value-queries";
import { type BuiltinHost, builtinIn } from "../../services/builtin";
import type { ActionDefinition } from "../../services/definitions";
import { overloadsOf } from "../handler-overloads";
import type { Handlers } from "../handlers";
import type { Changes } from "../uses/changes";
import { useOfResult } from "./after-hooks";

/** A compiler is shown eight signatures, the last of which is the general one. */
const mostOverloads = 7;

/** How an action's params narrow its result, with the result that holds for all of them. */
export interface Narrowing extends Choices {
  general: Shape;
}

/** Those of a known mixin's handler, also behind a handler that only hands on to it, or of a handler's overloads. */
export function narrowingOf(
  types: TypeQueries,
  handlers: Handlers,
  host: BuiltinHost,
  action: ActionDefinition,
  isFilledIn: (key: string) => boolean,
  changes: () => Changes,
): Narrowing | undefined {
  const isHandedOn = (hook: Value) =>
    hook.kind === "primitive" ||
    (hook.kind === "function" && useOfResult(hook.node, changes()) === "returns");
  if (!action.after.flatMap(alternatives).every(isHandedOn)) return undefined;
  const found = ofBuiltin(handlers, host, action) ?? ofOverloads(types, action);
  if (!found) return undefined;

  const fieldsOf = (shape: Shape) =>
    membersOf(resolveShape(shape, types.declarations)).flatMap((each) =>
      each.kind === "object" ? each.fields : [],
    );
  // The handler chooses by what it is given, which a default or a hook may have made something else.
  const isSettled = ({ name, optional }: Field) =>
    !handlers.mayRewrite(action, name) && !(optional && isFilledIn(name));
  const all = (found.overloads ?? []).slice(0, mostOverloads);
  const overloads = all.every(({ params }) => fieldsOf(params).every(isSettled)) ? all : [];
  const population = isSettled({ name: "populate", optional: true, shape: keyword("unknown") })
    ? found.population
    : undefined;
  return {
    general: found.general,
    ...(overloads.length > 0 && { overloads }),
    ...(population && { population }),
  };
}

function ofBuiltin(handlers: Handlers, host: BuiltinHost, action: ActionDefinition): Narrowing | undefined {
  const value = action.handler?.value;
  const delegate = handlers
    .delegatesOf(action)
    .find(({ call, isReturned }) => isReturned && call.callee.kind === "builtin");
  const builtin = builtinIn(value?.kind === "builtin" ? value : delegate?.call.callee);
  if (!builtin?.choices) return undefined;
  // A method reads the context's params unless it is given others. Its options are not the caller's to give.
  const [, params, options] = delegate?.call.args ?? [];
  if (delegate && (options || (params && handlers.forwarding.rolesOf(delegate.call)[1] !== "params")))
    return undefined;
  const { overloads = [], population } = builtin.choices(host);
  const reachable = overloads.filter(
    (each) => !each.options || acceptsEmptyObject(each.options, host.declarations),
  );
  return {
    general: builtin.shape(host),
    overloads: reachable.map(({ params, result }) => ({ params, result })),
    ...(population && { population }),
  };
}

function ofOverloads(types: TypeQueries, action: ActionDefinition): Narrowing | undefined {
  const overloads = overloadsOf(types, action)?.list;
  return overloads && { general: unionOf(overloads.map(({ result }) => result)), overloads };
}
