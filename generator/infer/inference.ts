import { Slots } from "../checker/slots";
import { TypeQueries } from "../checker/type-queries";
import type { Evaluator } from "../evaluate/evaluator";
import { ts } from "../load/compiler";
import { ownFiles } from "../load/own-files";
import { createProgram } from "../load/program";
import { isMethodCall, walk } from "../load/syntax";
import { actionsByName } from "../services/actions";
import type { ActionDefinition, ServiceDefinition } from "../services/definitions";
import { Owners } from "../services/owners";
import { BuiltinHosts } from "./builtin-hosts";
import { Inputs } from "./params/inputs";
import { ZodObjects } from "./params/zod-objects";
import { CallTypes, type FoundCall, type NoteDemand } from "./results/call-types";
import { Results } from "./results/results";
import { simpleReturnType } from "./results/simple-handlers";
import { Specializer } from "./results/specialize";
import { standInText } from "./stand-in";

export interface InferenceOptions {
  isStandalone: boolean;
  findCalls: (
    sources: Pick<Inference, "evaluator" | "services" | "owners" | "types">,
    call: ts.CallExpression,
  ) => FoundCall[];
  /** Told each action or event name that a file's types depend on; `*` stands for any. */
  noteDemand: NoteDemand;
}

/**
 * Builds the checker over a project whose services are known, and wires the parts of inference together.
 * They depend on each other in a circle, as handlers do, so each is given the later ones as functions.
 */
export class Inference {
  readonly owners: Owners;
  /** The definitions behind each action name. */
  readonly actions: Map<string, ActionDefinition[]>;
  readonly types: TypeQueries;
  readonly inputs: Inputs;
  readonly results: Results;

  constructor(
    readonly evaluator: Evaluator,
    readonly services: ServiceDefinition[],
    { isStandalone, findCalls, noteDemand }: InferenceOptions,
  ) {
    const { project } = evaluator;
    const owners = new Owners(services);
    this.owners = owners;
    this.actions = actionsByName(services);

    const slots = new Slots();
    const standIn = project.parse(
      project.outFile,
      standInText(
        services,
        slots,
        () => this,
        (name) => noteDemand(project.outFile, name),
      ),
    );
    const program = createProgram(project, standIn);
    const types = new TypeQueries(project, program, isStandalone, (functions) =>
      owners.handlersBeside(functions),
    );
    this.types = types;

    const zodObjects = new ZodObjects(types, evaluator);
    const graft = (file: ts.SourceFile) => {
      types.definitionCalls.graft(file);
      walk(file, (node) => {
        if (ts.isTypeQueryNode(node)) zodObjects.graft(node);
        else if (isMethodCall(node)) callTypes.graft(node);
      });
    };
    const specializer = new Specializer(types, owners, graft);
    const hosts = new BuiltinHosts(types, services, (...method) => this.results.ofMethod(...method));
    this.inputs = new Inputs(types, zodObjects, hosts);
    this.results = new Results(types, this.actions, hosts, specializer, (action) =>
      simpleReturnType({ types, owners, zodObjects, helperCalls: evaluator.helperCalls }, action),
    );
    const callTypes: CallTypes = new CallTypes(
      types,
      owners,
      this.results,
      specializer,
      (call) => findCalls(this, call),
      noteDemand,
    );

    slots.fill(standIn, types.grafts);
    for (const file of ownFiles(program, project.outFile)) graft(file);
  }
}
