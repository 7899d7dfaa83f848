import { packParams } from "./pack";

type Schema = Record<string, any>;

const isObject = (value: unknown): value is Schema => typeof value === "object" && value !== null;

/** A copy with some members replaced, or the object itself where none differs. */
export function amended(object: Schema, changes: Schema): Schema {
  const differing = Object.entries(changes).filter(([key, value]) => object[key] !== value);
  if (differing.length === 0) return object;
  // Moleculer also reads inherited members, as of a schema that is a class instance.
  return Object.setPrototypeOf(
    { ...object, ...Object.fromEntries(differing) },
    Object.getPrototypeOf(object),
  );
}

export function mapMembers(members: unknown, change: (member: any, key: string) => unknown): unknown {
  if (!isObject(members)) return members;
  const changes = Object.entries(members).map(([key, member]) => [key, change(member, key)]);
  return amended(members, Object.fromEntries(changes));
}

export function packEndpoint(endpoint: unknown, place: string, paramName = "params"): unknown {
  return isObject(endpoint)
    ? amended(endpoint, { [paramName]: packParams(endpoint[paramName], place) })
    : endpoint;
}

/** Packs the params of a service and of all its mixins, leaving the given objects as they are. */
export function packService(schema: any, paramName = "params"): any {
  if (!isObject(schema)) return schema;
  const owner = schema.name ? `service "${schema.name}"` : "a mixin";
  const packAll = (kind: string, endpoints: unknown) =>
    mapMembers(endpoints, (endpoint, key) =>
      packEndpoint(endpoint, `${kind} "${key}" in ${owner}`, paramName),
    );
  const mixins = [schema.mixins].flat();
  const packedMixins = mixins.map((mixin) => packService(mixin, paramName));
  return amended(schema, {
    actions: packAll("action", schema.actions),
    events: packAll("event", schema.events),
    mixins: packedMixins.every((mixin, index) => mixin === mixins[index]) ? schema.mixins : packedMixins,
  });
}
