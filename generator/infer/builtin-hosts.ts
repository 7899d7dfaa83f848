import type { TypeQueries } from "../checker/type-queries";
import { isKeyword } from "../contracts/shape-queries";
import type { Value } from "../evaluate/value";
import type { ts } from "../load/compiler";
import type { BuiltinHost, NamedEntity } from "../services/builtin";
import type { ServiceDefinition } from "../services/definitions";
import { namedEntityOf } from "./named-entity";

type MethodResult = (method: Value, service: ServiceDefinition, name: string) => ts.Type | undefined;

/** Shows each service to the known mixins in it, with the answers that only the checker has. */
export class BuiltinHosts {
  private readonly known = new Map<ServiceDefinition, BuiltinHost>();

  constructor(
    private readonly types: TypeQueries,
    private readonly services: ServiceDefinition[],
    private readonly methodResult: MethodResult,
  ) {}

  of(service: ServiceDefinition): BuiltinHost {
    const { types } = this;
    let named: [NamedEntity | undefined] | undefined;
    const host: BuiltinHost = this.known.get(service) ?? {
      ...service,
      service,
      declarations: types.declarations,
      warn: types.project.warn,
      peers: () => this.services.map((each) => this.of(each)),
      namedEntity(keys) {
        named ??= [namedEntityOf(types, service, keys)];
        return named[0];
      },
      resultOf: (callback, name) => {
        const type = this.methodResult(callback, service, name);
        const awaited = type && types.checker.getAwaitedType(type);
        const shape =
          awaited && types.shapeOf(awaited, `The result of ${name} in ${service.fullName}`, callback.node);
        return shape && !isKeyword(shape, "any", "unknown") ? shape : undefined;
      },
    };
    this.known.set(service, host);
    return host;
  }
}
