import { hasMoleculer } from "../moleculer-version";
import { refuseUnguarded } from "../params/enforced";
import { amended, mapMembers, packService } from "../params/pack-service";
import { headerOf, readsPackedParams } from "../params/sealed";

type Handler = (this: any, context: any) => unknown;

/**
 * Moleculer's own validator checks `null` params on a throwaway object, so the handler would get `null`
 * and no defaults. An omitted payload and `this.actions.name()` both arrive that way.
 */
function fillDefaults(this: any, context: any): Promise<void> | undefined {
  const rules = context?.params === null && (context.action ?? context.event)?.params;
  if (!rules || !this.broker.validator || this.broker.validator[readsPackedParams]) return undefined;
  context.params = {};
  const verdict = this.broker.validator.compile(rules)(context.params, { meta: context });
  return verdict?.then ? verdict.then(() => {}) : undefined;
}

function withDefaults(handler: Handler): Handler {
  return function (context) {
    const filling = fillDefaults.call(this, context);
    return filling ? filling.then(() => handler.call(this, context)) : handler.call(this, context);
  };
}

/** `before` hooks run ahead of the handler. Only a service that has some gets one more, since hooks make a call wait. */
function fillBeforeHooks(schema: any): void {
  const before = schema.hooks?.before ?? {};
  const first = [before["*"] ?? []].flat();
  const hasHooks =
    Object.keys(before).length > 0 ||
    Object.values<any>(schema.actions ?? {}).some((action) => action?.hooks?.before);
  if (hasHooks && !first.includes(fillDefaults))
    schema.hooks = { ...schema.hooks, before: { ...before, "*": [fillDefaults, ...first] } };
}

/**
 * Moleculer 0.14 passes `(payload, sender, name, context)` unless the first parameter is named `ctx`.
 * `context: true` would also change what a mixin's listener of the same event gets, and a name would not
 * survive a minifier.
 */
function withContext(handler: Handler) {
  return function (this: unknown, ...args: unknown[]) {
    return handler.call(this, args.at(-1));
  };
}

function wrapHandlers(endpoint: any, wrap: (handler: Handler) => unknown): unknown {
  if (typeof endpoint === "function") return wrap(endpoint);
  if (Array.isArray(endpoint)) return endpoint.map((handler) => wrapHandlers(handler, wrap));
  return endpoint?.handler ? amended(endpoint, { handler: wrapHandlers(endpoint.handler, wrap) }) : endpoint;
}

/** Without this, a broker that has no validator would run handlers on params that they trust. */
function requireValidator(this: any, schema = this.schema): void {
  if (!this.broker.validator?.[readsPackedParams])
    refuseUnguarded(this.broker, schema, (endpoint) => headerOf(endpoint?.params));
}

/** Turns a definition into an ordinary schema that behaves as its types say. */
export function prepare(definition: any): any {
  if (typeof definition !== "object" || definition === null) {
    throw new TypeError("A service or mixin is defined by an object, such as { name, actions }.");
  }
  const schema = packService(definition);
  // A handler whose params are Zod's needs no wrapper, and most are.
  const action = (endpoint: any) =>
    headerOf(endpoint?.params) ? endpoint : wrapHandlers(endpoint, withDefaults);
  const event = (endpoint: unknown) =>
    wrapHandlers(endpoint, (handler) => withContext(withDefaults(handler)));
  return amended(schema, {
    actions: mapMembers(schema.actions, action),
    events: mapMembers(schema.events, event),
    merged: [schema.merged ?? [], requireValidator, fillBeforeHooks].flat(),
    // Older releases have no `merged` hook.
    ...(!hasMoleculer(11) && { created: [requireValidator, schema.created ?? []].flat() }),
  });
}
