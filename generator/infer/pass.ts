import type { Slots } from "../checker/slots";
import { TypeQueries } from "../checker/type-queries";
import type { Evaluator } from "../evaluate/evaluator";
import { ts } from "../load/compiler";
import type { Strictness } from "../load/compiler-options";
import { ownFiles } from "../load/own-files";
import { walk } from "../load/syntax";
import type { ActionDefinition, ServiceDefinition } from "../services/definitions";
import type { Forwarding } from "../services/forwarding";
import { Owners } from "../services/owners";
import { BuiltinHosts } from "./builtin-hosts";
import { Handlers } from "./handlers";
import { Contexts } from "./params/contexts";
import { Inputs } from "./params/inputs";
import { ValidatedParams } from "./params/validated";
import { ZodSchemas } from "./params/zod-schemas";
import { CallTypes, type FoundCall, type NoteDemand } from "./results/call-types";
import { Results } from "./results/results";
import { type GraftCopy, Returns } from "./results/returns";

/** What every pass over a project shares. */
export interface Ground {
  evaluator: Evaluator;
  services: ServiceDefinition[];
  /** The definitions behind each action name. */
  actions: Map<string, ActionDefinition[]>;
  program: ts.Program;
  forwarding: Forwarding;
  standIn: { file: ts.SourceFile; slots: Slots };
  isStandalone: boolean;
  findCalls: (
    sources: Pick<Ground, "evaluator" | "services"> & Pick<Pass, "owners" | "types">,
    call: ts.CallExpression,
  ) => FoundCall[];
  /** Told each action or event name that a file's types depend on; `*` stands for any. */
  noteDemand: NoteDemand;
}

/**
 * One checker, with the parts of inference wired to it and its grafts in the files. The parts depend on each
 * other in a circle, as handlers do, so each is given the later ones as functions.
 */
export class Pass {
  readonly owners: Owners;
  readonly types: TypeQueries;
  readonly inputs: Inputs;
  readonly results: Results;

  /** With `ownFlags`, the code is read just as the project's compiler reads it. */
  constructor(ground: Ground, ownFlags?: Strictness) {
    const { evaluator, services, actions, program, forwarding, standIn } = ground;
    const { project } = evaluator;
    const owners = new Owners(services);
    const types = new TypeQueries(
      project,
      program,
      ground.isStandalone,
      (functions) => owners.handlersBeside(functions),
      ownFlags,
    );
    const zodSchemas = new ZodSchemas(types, evaluator);
    const graft: GraftCopy = (root, callTypeOf) =>
      walk(root, (node) => {
        if (ts.isTypeQueryNode(node)) zodSchemas.graft(node);
        else if (ts.isCallExpression(node)) callTypes.graft(node, callTypeOf(node));
        else if (ts.isPropertyAccessExpression(node)) callTypes.graftMention(node);
      });
    const handlers = new Handlers(types, forwarding);
    const hosts = new BuiltinHosts(types, services, (...method) => results.ofMethod(...method));
    const inputs = new Inputs(types, zodSchemas, hosts, handlers, evaluator.helperCalls);
    const validated = new ValidatedParams(types, zodSchemas, inputs);
    const returns = new Returns(
      types,
      owners,
      forwarding,
      new Contexts(types, validated, inputs.annotations, !ownFlags),
      inputs.annotations,
      graft,
    );
    const findCalls = (call: ts.CallExpression) =>
      ground.findCalls({ evaluator, services, owners, types }, call);
    const isSend = (call: ts.CallExpression) => findCalls(call).length > 0;
    const results: Results = new Results(types, actions, hosts, handlers, returns, validated, isSend);
    const callTypes: CallTypes = new CallTypes(
      types,
      owners,
      results,
      (method, service) => returns.nodeFor(forwarding.invocation(method, service), { service }),
      findCalls,
      ground.noteDemand,
    );
    [this.owners, this.types, this.inputs, this.results] = [owners, types, inputs, results];

    standIn.slots.fill(standIn.file, types.grafts);
    for (const file of ownFiles(program, project.outFile)) {
      types.definitionCalls.graft(file);
      graft(file, () => undefined);
    }
  }
}
