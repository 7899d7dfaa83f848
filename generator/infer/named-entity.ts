import { saysSomething } from "../checker/says-something";
import type { TypeQueries } from "../checker/type-queries";
import { basesOf } from "../checker/unresolved";
import { resolveShape } from "../contracts/shape-queries";
import { asObject } from "../evaluate/value-builders";
import { own } from "../evaluate/value-queries";
import { ts } from "../load/compiler";
import type { NamedEntity } from "../services/builtin";
import type { ServiceDefinition } from "../services/definitions";
import { knownMixin } from "../services/mixins";

/**
 * The type that a project gives a service's entity: `metadata: { entity: {} as User }`, or else a type argument
 * on the way to its database mixin, as in `DbService<User>(...)` or `extends DbBase<User>`.
 */
export function namedEntityOf(
  types: TypeQueries,
  service: ServiceDefinition,
  keys: string[],
): NamedEntity | undefined {
  const { checker } = types;
  const stated = service.schemas
    .map((schema) => own(schema, "metadata"))
    .map((metadata) => metadata && asObject(metadata).members.get("entity"))
    .find((held) => held?.value.kind === "object" && held.value.members.size === 0);
  // A type argument may as well be the settings. An entity has most of the keys that the mixin knows of.
  const plain = (key: string) => key.replace(/^_id$/, "id");
  const known = new Set(keys.map(plain));
  const isEntity = (type: ts.Type) =>
    !type.isTypeParameter() &&
    checker.getPropertiesOfType(type).filter(({ name }) => known.has(plain(name))).length * 2 >=
      Math.max(known.size, 1);
  const type = stated
    ? types.typeAt(stated)
    : typeArgumentsOf(service)
        .map((node) => checker.getTypeFromTypeNode(node))
        .find(isEntity);
  if (!type || !saysSomething(checker, type)) return undefined;

  const subject = `The entity of ${service.fullName}`;
  const shape = types.shapeOf(type, subject, service.node);
  const resolved = resolveShape(shape, types.declarations);
  if (resolved.kind === "object") return { shape, fields: resolved.fields };
  const fields = checker
    .getPropertiesOfType(type)
    .filter(({ flags }) => flags & ts.SymbolFlags.Property)
    .map((property) => ({
      name: property.name,
      shape: types.shapeOf(checker.getTypeOfSymbol(property), subject, service.node, property.name),
      optional: Boolean(property.flags & ts.SymbolFlags.Optional),
    }));
  return { shape, fields };
}

/** Those written on a known mixin, on the factories that it came through, and on the service's base class. */
function typeArgumentsOf({ schemas, node }: ServiceDefinition): ts.TypeNode[] {
  const mixins = schemas.filter((schema) => schema.kind === "external" && knownMixin(schema));
  const calls = mixins.flatMap(({ node, scope }) => [
    node,
    node.parent,
    ...(scope?.calls() ?? []).flatMap(({ call, self }) => [call?.node, self?.node]),
  ]);
  const holder = ts.findAncestor(node, ts.isClassLike);
  return [...calls, ...(holder ? basesOf(holder) : [])].flatMap((each) =>
    each && (ts.isCallExpression(each) || ts.isNewExpression(each) || ts.isExpressionWithTypeArguments(each))
      ? [...(each.typeArguments ?? [])]
      : [],
  );
}
