import { Slots } from "../checker/slots";
import type { TypeQueries } from "../checker/type-queries";
import type { Evaluator } from "../evaluate/evaluator";
import { createProgram } from "../load/program";
import { actionsByName } from "../services/actions";
import type { ActionDefinition, ServiceDefinition } from "../services/definitions";
import { Forwarding } from "../services/forwarding";
import type { Owners } from "../services/owners";
import type { Inputs } from "./params/inputs";
import { type Ground, Pass } from "./pass";
import type { Results } from "./results/results";
import { standInText } from "./stand-in";

/** The checker over a project whose services are known. Close its `types` when done with it. */
export class Inference {
  readonly actions: Map<string, ActionDefinition[]>;
  readonly owners: Owners;
  readonly types: TypeQueries;
  readonly inputs: Inputs;
  readonly results: Results;
  private readonly ground: Ground;
  /** The pass whose grafts are in the files. */
  private current: Pass;
  private own: Pass | undefined;

  constructor(
    readonly evaluator: Evaluator,
    readonly services: ServiceDefinition[],
    options: Pick<Ground, "isStandalone" | "findCalls" | "noteDemand">,
  ) {
    const { project } = evaluator;
    const actions = actionsByName(services);
    const slots = new Slots();
    const text = standInText(
      services,
      slots,
      () => ({ ...this.current, actions }),
      (name) => options.noteDemand(project.outFile, name),
    );
    const file = project.parse(project.outFile, text);
    const program = createProgram(project, file);
    const forwarding = new Forwarding(evaluator, { node: file, scope: undefined });
    this.ground = { ...options, evaluator, services, actions, program, forwarding, standIn: { file, slots } };
    this.current = new Pass(this.ground);
    this.actions = actions;
    ({ owners: this.owners, types: this.types, inputs: this.inputs, results: this.results } = this.current);
  }

  /** Lends `use` a second checker, which has the project's own flags and adds no type to its code. */
  asWritten<Result>(use: (pass: Pass) => Result): Result {
    const main = this.current;
    main.types.grafts.undo();
    this.own?.types.grafts.redo();
    this.own ??= new Pass(this.ground, this.evaluator.project.strictness);
    this.current = this.own;
    try {
      return use(this.own);
    } finally {
      this.own.types.grafts.undo();
      main.types.grafts.redo();
      this.current = main;
    }
  }
}
