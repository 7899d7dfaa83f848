import type { Visibility } from "../contracts/model";
import type { Member, ObjectValue, Value } from "../evaluate/value";
import type { ts } from "../load/compiler";

/** A service as a broker would register it, its parts still tied to their source. Types come later. */
export interface ServiceDefinition {
  name: string;
  fullName: string;
  /** The full name, or `""` under `$noServiceNamePrefix`. */
  prefix: string;
  open: boolean;
  node: ts.Node;
  /** Its own schema, then that of every mixin. */
  schemas: Value[];
  /** Of a class, the instance that registered the schema. */
  instance?: Value | undefined;
  settings: ObjectValue;
  actions: ActionDefinition[];
  /** Those that a later one of the same name has replaced. `this.actions` still has them, by key. */
  replaced: ActionDefinition[];
  listeners: ListenerDefinition[];
  /** The handlers under `channels`. */
  consumers: ListenerDefinition[];
  methods: Map<string, Member>;
  emits: Map<string, Member>;
}

interface HandlerDefinition {
  service: ServiceDefinition;
  name: string;
  /** Its options, merged. */
  options: ObjectValue;
  /** The `params` of the service and of each mixin that gave any, the winner first. */
  params: Member[];
  handler: Member | undefined;
  /** Where it is written, the winner first. */
  declarations: ts.Node[];
}

/** A conditional action has one definition for each alternative. */
export interface ActionDefinition extends HandlerDefinition {
  /** Its key in `actions`, and so in `this.actions`. */
  key: string;
  localName: string;
  visibility: Visibility;
  /** The `before` hooks, in no order. Any of them may change the params. */
  before: Value[];
  /** The `after` hooks, in the order in which they run. */
  after: Value[];
  /** The `error` hooks and the `fallback`, any of which may supply a result. */
  errorHandlers: Value[];
}

/** One handler of a channel or an event. For an event, those of a service and its mixins all run. */
export interface ListenerDefinition extends HandlerDefinition {
  handler: Member;
  /** It asks for a context whatever its argument is called, by `context: true` or through our helpers. */
  asksForContext: boolean;
  isConsumer?: true;
}
