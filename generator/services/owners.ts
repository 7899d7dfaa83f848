import type { FunctionValue, Value } from "../evaluate/value";
import { alternatives, own } from "../evaluate/value-queries";
import { ts } from "../load/compiler";
import { isFromPackage } from "../load/syntax";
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

/** Knows which services each function in the source is part of. */
export class Owners {
  private readonly byNode = new Map<ts.Node, Owner[]>();

  constructor(services: ServiceDefinition[]) {
    for (const service of services) {
      const register = (values: (Value | undefined)[], takesContext: boolean) => {
        for (const value of values.flatMap((each) => (each ? alternatives(each) : []))) {
          if (value.kind !== "function" || isFromPackage(value.node)) continue;
          this.add(value.node, { service, value, takesContext });
          // A class also stands for those of its methods that no schema names.
          if (ts.isClassLike(value.node.parent))
            this.add(value.node.parent, { service, value, takesContext: false });
        }
      };
      for (const { handler, after, errorHandlers } of service.actions)
        register([handler?.value, ...after, ...errorHandlers], true);
      register(
        [...service.listeners, ...service.consumers].map(({ handler }) => handler.value),
        false,
      );
      register(
        [...service.methods.keys()].map((name) => methodOf(service, name)),
        false,
      );
    }
  }

  /** The owners of a function or a class itself. */
  of(node: ts.Node): Owner[] {
    return this.byNode.get(node) ?? [];
  }

  /** The services that `this` may be at a node. */
  at(node: ts.Node): Owner[] {
    for (let holder = node.parent; holder; holder = holder.parent) {
      const owners = this.byNode.get(holder);
      if (owners) return owners;
      if (ts.isFunctionLike(holder) && !ts.isArrowFunction(holder) && !ts.isClassLike(holder.parent)) break;
    }
    return [];
  }

  servicesAt(node: ts.Node): ServiceDefinition[] {
    return [...new Set(this.at(node).map(({ service }) => service))];
  }

  add(node: ts.Node, owner: Owner): void {
    const known = this.of(node);
    const isSame = (each: Owner) =>
      each.service === owner.service &&
      (each.value === owner.value || ts.isClassLike(node)) &&
      (each.takesContext || !owner.takesContext);
    if (!known.findLast(isSame)) known.push(owner);
    this.byNode.set(node, known);
  }

  /** The action handlers of every service that one of the functions is part of. */
  handlersBeside(functions: ts.Node[]): ts.Node[] {
    const services = new Set(functions.flatMap((node) => this.of(node)).map(({ service }) => service));
    return [...services].flatMap(({ actions }) =>
      actions.flatMap(({ handler }) => handler?.value.node ?? []),
    );
  }
}
