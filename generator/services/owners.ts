import type { FunctionValue, Value } from "../evaluate/value";
import { alternatives, own } from "../evaluate/value-queries";
import { ts } from "../load/compiler";
import type { ServiceDefinition } from "./definitions";

/** A function as part of one service. A mixin's function has an owner for each service that it went into. */
export interface Owner {
  service: ServiceDefinition;
  value: FunctionValue;
  /** Its first parameter is a context. */
  takesContext: boolean;
}

/** A method is a function, or an object with a handler. */
export function methodOf(service: ServiceDefinition, name: string): Value | undefined {
  const method = service.methods.get(name)?.value;
  return method?.kind === "object" ? own(method, "handler") : method;
}

/** The owners of each function node. A class also stands for those of its methods that no schema names. */
export function findOwners(services: ServiceDefinition[]): Map<ts.Node, Owner[]> {
  const owners = new Map<ts.Node, Owner[]>();
  const add = (node: ts.Node, owner: Owner) => {
    const known = owners.get(node) ?? [];
    const isSame = (each: Owner) =>
      each.service === owner.service && (each.value === owner.value || ts.isClassLike(node));
    if (!known.findLast(isSame)) known.push(owner);
    owners.set(node, known);
  };
  for (const service of services) {
    const register = (values: (Value | undefined)[], takesContext: boolean) => {
      for (const value of values.flatMap((each) => (each ? alternatives(each) : []))) {
        if (value.kind !== "function") continue;
        add(value.node, { service, value, takesContext });
        if (ts.isClassLike(value.node.parent))
          add(value.node.parent, { service, value, takesContext: false });
      }
    };
    for (const { handler, after, errorHandlers } of service.actions)
      register([handler?.value, ...after, ...errorHandlers], true);
    register(
      service.listeners.map(({ handler }) => handler.value),
      false,
    );
    register(
      [...service.methods.keys()].map((name) => methodOf(service, name)),
      false,
    );
  }
  return owners;
}
