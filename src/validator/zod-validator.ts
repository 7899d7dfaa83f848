import { Errors, Validators } from "../moleculer";
import { requireMoleculer } from "../moleculer-version";
import { holdsSchemas, refuseUnguarded } from "../params/enforced";
import { packParams } from "../params/pack";
import { packService } from "../params/pack-service";
import { andThen } from "../params/parser";
import { readsPackedParams } from "../params/sealed";
import { type Checker, createChecker } from "./checker";
import type { FastestCheck } from "./fastest";
import { guard, type Handler, validationError } from "./guard";

/** fastest-validator's options (`messages`, `aliases`, `customRules` and so on), and Moleculer's `paramName`. */
type Options = { paramName?: string; [option: string]: unknown };

// Moleculer 0.14 declares no argument, though it takes one. Its first releases lack the class, and are refused below.
const Fastest = (Validators?.Fastest ?? Object) as unknown as new (options?: Options) => Validators.Fastest;

/**
 * Validates params written with Zod or any Standard Schema, and leaves all others to fastest-validator.
 *
 * @example
 * const broker = new ServiceBroker({ validator: new ZodValidator() });
 */
export class ZodValidator extends Fastest {
  /** The fastest-validator instance, to which rules and aliases can be added. */
  declare readonly validator: any;

  readonly #paramName: string;

  /** By published form. Moleculer wraps a handler twice, and by then the first wrap has replaced `params`. */
  readonly #published = new WeakMap<object, Checker>();

  constructor(options: Options = {}) {
    // Before that, a retry was given what a transform had made of the params.
    requireMoleculer("ZodValidator", 9);
    super({ ...options });
    this.#paramName = options.paramName ?? "params";
    Object.defineProperty(this, readsPackedParams, { value: true });
  }

  override init(broker: any): void {
    super.init(broker);
    if (broker.options.internalMiddlewares !== false) return;
    // Our own middleware is then missing too, unless the user has listed it. It replaces each schema that it guards.
    broker.middlewares.add({
      name: "ValidatorCheck",
      serviceCreated: (service: any) =>
        refuseUnguarded(broker, service._serviceSpecification, (endpoint) =>
          holdsSchemas(endpoint?.[this.#paramName]),
        ),
    });
  }

  /** Returns a function that gives `true` or a list of failures; a promise of them if the schema waits. */
  override compile(schema: object): any {
    const params = packParams(schema, "this schema") as object;
    if (params === schema && !this.#published.has(schema)) return super.compile(schema);
    const checker = this.#checker(params, true);
    return (value: unknown) =>
      andThen(checker.parse(value), ({ issues }) => (issues ? checker.describe(issues, value) : true));
  }

  /** Returns `true` or throws a ValidationError; through a promise if the schema waits. */
  override validate(params: unknown, schema: object): any {
    const finish = (verdict: true | object[]) => {
      if (verdict !== true) throw validationError(verdict);
      return true;
    };
    const verdict = this.compile(schema)(params);
    return verdict.then ? verdict.then(finish) : finish(verdict);
  }

  override middleware(broker?: any): any {
    const packed = (schema: unknown) => packService(schema, this.#paramName);
    return {
      name: "Validator",
      // The last moment before Moleculer clones and merges the schemas.
      createService: (next: (...schemas: unknown[]) => unknown) => (schema: unknown, changes: unknown) =>
        next(packed(schema), packed(changes)),
      // A service class never passes its schema to createService. Without mixins, it is still intact here.
      serviceCreating(_: unknown, schema: any) {
        const result = [schema.mixins ?? []].flat().length > 0 ? schema : packed(schema);
        if (result !== schema) Object.assign(schema, result);
      },
      localAction: (handler: Handler, action: object) => this.#wrap(handler, "action", action, broker),
      localEvent: (handler: Handler, event: object) => this.#wrap(handler, "event", event, broker),
    };
  }

  /** `$node.options` serialises the validator, and through it would reach the whole broker. */
  toJSON(): object {
    return { type: "ZodValidator" };
  }

  #checker(params: object, isEager = false): Checker {
    return (
      this.#published.get(params) ??
      createChecker(params, (rules) => super.compile(rules) as FastestCheck, isEager)
    );
  }

  #wrap(handler: Handler, kind: "action" | "event", endpoint: any, broker: any): Handler {
    const params = endpoint[this.#paramName];
    if (typeof params !== "object" || params === null) return handler;
    const place = `${kind} "${endpoint.name}"`;
    let checker: Checker;
    try {
      checker = this.#checker(params);
    } catch (error) {
      const message = `The params of ${place} cannot be used: ${(error as Error).message}`;
      throw new Errors.ServiceSchemaError(message, { [kind]: endpoint.name });
    }
    if (!this.#published.has(params)) {
      const warn = (error: unknown) =>
        broker.logger.warn(
          `The params of ${place} are validated, but have no JSON Schema to publish: ${error}`,
        );
      endpoint[this.#paramName] = checker.publish(warn);
      this.#published.set(endpoint[this.#paramName], checker);
    }
    return guard(handler, checker, kind, endpoint, broker);
  }
}
