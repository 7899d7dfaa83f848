import type { ts } from "../load/compiler";
import type { Project } from "../load/project";
import { limits } from "../support/limits";
import { Modules } from "./modules";
import { Packages } from "./packages";
import type { External, FunctionValue, Origin, Unknown, Value } from "./value";
import { unknown } from "./value-builders";

/** A schema on its way to a broker, through `createService`, `parseServiceSchema` or `super(broker, schema)`. */
export interface Registration {
  site: ts.Node;
  schema: Value;
  /** The second argument of `createService`, which is merged over the schema. */
  changes?: Value | undefined;
  /** The service instance that it was given to, if any. */
  instance?: Value;
}

/** Answers a call in the evaluator's place. No answer means that the evaluator goes ahead. */
export type Intercept = (
  callee: Value,
  args: Value[],
  origin: Origin,
  self: Value | undefined,
) => Value | undefined;

/**
 * The state of a static evaluation. The evaluator reads syntax and builds `Value`s: it never runs the
 * user's code, and knows of packages and globals only what natives/ says.
 */
export class Evaluator {
  readonly modules: Modules;
  readonly packages: Packages;
  readonly registrations: Registration[] = [];
  /** The latest value made from each function, by which code that nothing calls can still be entered. */
  readonly closures = new Map<ts.Node, FunctionValue>();
  /** Objects that passed through one of our `define*` helpers. */
  readonly defined = new Map<Value, string>();
  /** The calls of those helpers. */
  readonly helperCalls = new Set<ts.Node>();
  /** While set, receives the result of each call into a package. */
  externalCalls: External[] | undefined;
  /** The functions that are being run. */
  stack: ts.Node[] = [];
  /** Set during a dry run. */
  intercept: Intercept | undefined;
  private frozenBefore = 0;
  private steps = 0;
  private overrun: Unknown | undefined;
  private clock = 0;
  private doubtSince = 0;

  constructor(readonly project: Project) {
    this.modules = new Modules(this);
    this.packages = new Packages(this);
  }

  now(): number {
    return ++this.clock;
  }

  private spareSteps: number = limits.spareSteps;

  get isInDoubt(): boolean {
    return this.doubtSince > 0;
  }

  /** Whether a change to something made at `born` surely happens, whenever that thing exists at all. */
  isCertain(born: number): boolean {
    return born >= this.doubtSince;
  }

  /** Runs code that the program may or may not run. */
  inDoubt<Result>(run: () => Result): Result {
    const before = this.doubtSince;
    this.doubtSince = this.now();
    try {
      return run();
    } finally {
      this.doubtSince = before;
    }
  }

  /** Runs an independent piece of work, such as a top-level statement, with a budget of its own. */
  afresh<Result>(origin: Origin, run: () => Result): Result | Unknown {
    const { steps, overrun, stack, doubtSince, externalCalls, intercept, frozenBefore } = this;
    Object.assign(this, {
      steps: 0,
      overrun: undefined,
      stack: [],
      doubtSince: 0,
      externalCalls: undefined,
      intercept: undefined,
      frozenBefore: 0,
    });
    try {
      return run();
    } catch (error) {
      if (!(error instanceof RangeError)) throw error;
      return pastLimit(origin, "is nested too deeply to evaluate");
    } finally {
      this.spareSteps -= Math.max(0, this.steps - limits.ordinarySteps);
      Object.assign(this, { steps, overrun, stack, doubtSince, externalCalls, intercept, frozenBefore });
    }
  }

  /** Runs code only to see what it calls, such as a handler. Nothing that existed before is changed. */
  dryRun(origin: Origin, intercept: Intercept, run: () => void): void {
    this.afresh(origin, () => {
      this.intercept = intercept;
      this.frozenBefore = this.now();
      run();
    });
  }

  /** Whether a dry run must leave alone something made at `born`. */
  isFrozen(born: number): boolean {
    return born < this.frozenBefore;
  }

  spend(steps = 1): void {
    this.steps += steps;
  }

  /** Set once the budget is spent: calls and loops then give this at once, and plain code runs on. */
  exhausted(origin: Origin): Unknown | undefined {
    // Too deep a recursion spends it too, or one that branches would be followed down every branch.
    if (this.stack.length >= limits.callDepth)
      this.overrun ??= pastLimit(origin, `nests calls more than ${limits.callDepth} deep`);
    if (this.steps > limits.evaluationSteps)
      this.overrun ??= pastLimit(origin, `takes more than ${limits.evaluationSteps} steps to evaluate`);
    if (this.steps > limits.ordinarySteps + Math.max(0, this.spareSteps))
      this.overrun ??= pastLimit(
        origin,
        `is past the ${limits.spareSteps} steps that all long computations share`,
      );
    return this.overrun;
  }

  /** Accounts for building a list or copying an object, and refuses where the result would be too long. */
  overlong(length: number, origin: Origin): Unknown | undefined {
    this.spend(length);
    return length > limits.listLength
      ? pastLimit(origin, `builds a list or an object of more than ${limits.listLength} items`)
      : undefined;
  }
}

export function pastLimit(origin: Origin, what: string): Unknown {
  return unknown(origin, {
    code: "evaluation-limit",
    message: `${what}. Remove the loop, or write the value out`,
  });
}
