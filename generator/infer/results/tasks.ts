import type { ts } from "../../load/compiler";
import type { Project } from "../../load/project";
import { placeOf } from "../../load/syntax";
import type { ServiceDefinition } from "../../services/definitions";
import type { Diagnostic } from "../../support/diagnostics";
import { limits } from "../../support/limits";

/** One result, worked out or on its way. */
interface Task {
  subject: string;
  node: ts.Node;
  type?: ts.Type;
  isCircular?: boolean;
  warnings?: Set<Diagnostic>;
}

/** Works each result out once, and notices one that depends on itself or lies too deep. */
export class Tasks {
  private readonly tasks = new Map<object, Map<object, Task>>();
  private readonly stack: Task[] = [];

  constructor(private readonly project: Project) {}

  once(
    service: ServiceDefinition,
    key: object,
    fresh: Task,
    ifCircular: ts.Type,
    work: () => ts.Type,
  ): ts.Type {
    const tasks = this.tasks.get(service) ?? new Map<object, Task>();
    this.tasks.set(service, tasks);
    const earlier = tasks.get(key);
    const { diagnostics } = this.project;
    if (earlier?.type) {
      // Said again, so that a watcher remembers them with each contract that they bear on.
      diagnostics.push(...(earlier.warnings ?? []));
      return earlier.type;
    }
    const start = diagnostics.length;
    if (earlier) {
      for (const task of this.stack.slice(this.stack.indexOf(earlier))) task.isCircular = true;
      return ifCircular;
    }
    const { warn } = this.project;
    if (this.stack.length > limits.callDepth) {
      const message = `${fresh.subject} is needed at the end of a chain of more than ${limits.callDepth} calls, and is unknown there. Annotate a return type along the way.`;
      warn("type-limit", message, placeOf(fresh.node));
      return ifCircular;
    }
    tasks.set(key, fresh);
    this.stack.push(fresh);
    const type = work();
    this.stack.pop();
    if (fresh.isCircular) {
      warn(
        "circular-result",
        `${fresh.subject} depends on itself, so it is unknown. Annotate its return type.`,
        placeOf(fresh.node),
      );
    }
    fresh.warnings = new Set(diagnostics.slice(start));
    fresh.type = fresh.isCircular ? ifCircular : type;
    return fresh.type;
  }
}
