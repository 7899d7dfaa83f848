import type { ts } from "../load/compiler";
import type { ClassValue, Origin, Value } from "./value";

export interface Variable {
  value?: Value;
  born: number;
  /** Gives it its value ahead of its turn: for an import, or a declaration that an import cycle reaches early. */
  initialize?: (() => void) | undefined;
}

/** One run of a function body, or of a module. */
export interface Frame {
  node: ts.Node;
  self?: Value | undefined;
  owner?: ClassValue | undefined;
  /** The call that bound the parameters. */
  call?: Origin;
  returns: Value[];
}

export class Scope {
  readonly variables = new Map<string, Variable>();

  constructor(
    readonly frame: Frame,
    readonly parent?: Scope,
  ) {}

  child(): Scope {
    return new Scope(this.frame, this);
  }

  find(name: string): Variable | undefined {
    for (let scope: Scope | undefined = this; scope; scope = scope.parent) {
      const variable = scope.variables.get(name);
      if (variable) return variable;
    }
    return undefined;
  }

  /** The calls that led here, innermost first: those of the enclosing functions, and theirs in turn. */
  calls(): Frame[] {
    const frames = new Set<Frame>();
    const scopes = new Set<Scope>([this]);
    for (const { frame, parent } of scopes) {
      if (frame.call) frames.add(frame);
      if (parent) scopes.add(parent);
      if (frame.call?.scope) scopes.add(frame.call.scope);
    }
    return [...frames];
  }
}
