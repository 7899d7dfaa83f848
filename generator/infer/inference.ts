import { DefinitionCalls } from "../checker/definition-calls";
import { Grafts } from "../checker/grafts";
import { type Checker, instantiate } from "../checker/internals";
import { Importer } from "../checker/shapes/importer";
import { ShapeReader } from "../checker/shapes/shape-reader";
import { Slots } from "../checker/slots";
import type { Shape } from "../contracts/shape";
import type { Evaluator } from "../evaluate/evaluator";
import type { Origin } from "../evaluate/value";
import { ts } from "../load/compiler";
import { createProgram } from "../load/program";
import type { Project } from "../load/project";
import { placeOf } from "../load/syntax";
import { CallSites } from "../references/names";
import type { Run } from "../run";
import type { ActionDefinition, ServiceDefinition } from "../services/definitions";
import type { Warn } from "../support/diagnostics";
import { isInPackage } from "../support/paths";
import { ZodObjects } from "./params/zod-objects";
import { Results } from "./results/results";
import { standInText } from "./stand-in";

/** The type checker over a project whose services are known. Call `close` when done with it. */
export class Inference {
  readonly project: Project;
  readonly program: ts.Program;
  readonly checker: Checker;
  readonly shapeReader: ShapeReader;
  readonly grafts = new Grafts();
  readonly results = new Results(this);
  readonly definitionCalls = new DefinitionCalls(this);
  readonly zodObjects = new ZodObjects(this);
  readonly sites: CallSites;
  /** The definitions behind each action name. */
  readonly actions = new Map<string, ActionDefinition[]>();

  /** Set while params or a payload are worked out for the stand-in mapping. */
  isFillingMapping = false;
  /** The functions whose parameter or result is being worked out. */
  readonly inProgress = new Set<ts.Node>();

  constructor(
    readonly evaluator: Evaluator,
    readonly services: ServiceDefinition[],
    isStandalone: boolean,
    readonly run: Run = {},
  ) {
    const { project } = evaluator;
    this.project = project;
    for (const action of services.flatMap((service) => service.actions)) {
      this.actions.set(action.name, [...(this.actions.get(action.name) ?? []), action]);
    }
    const slots = new Slots();
    const standIn = project.parse(project.outFile, standInText(this, slots));
    this.program = createProgram(project, standIn);
    this.checker = this.program.getTypeChecker() as Checker;
    const importer = new Importer(project, this.program, this.checker, isStandalone);
    this.shapeReader = new ShapeReader(project, this.checker, importer, isStandalone);
    slots.fill(standIn, this.grafts);
    this.sites = new CallSites(this);
    for (const file of this.ownFiles()) this.sites.graft(file);
  }

  get warn(): Warn {
    return this.project.warn;
  }

  close(): void {
    this.grafts.undo();
  }

  /** The project's source files: no package, declaration file or contracts file. */
  ownFiles(): ts.SourceFile[] {
    return this.program
      .getSourceFiles()
      .filter(
        (file) =>
          !file.isDeclarationFile && !isInPackage(file.fileName) && file.fileName !== this.project.outFile,
      );
  }

  whileTyping<Result>(nodes: ts.Node[], work: () => Result): Result {
    const added = nodes.filter((node) => !this.inProgress.has(node) && this.inProgress.add(node));
    const result = work();
    for (const node of added) this.inProgress.delete(node);
    return result;
  }

  /** The type of the expression that made a value, or of the property that holds it. */
  typeAt({ node, scope }: Origin): ts.Type {
    this.definitionCalls.settleAround(node);
    const expression = ts.isPropertyAssignment(node)
      ? node.initializer
      : ts.isShorthandPropertyAssignment(node)
        ? node.name
        : node;
    return this.inContext(this.checker.getTypeAtLocation(expression), { node, scope });
  }

  /** Fills in the type parameters of the generic functions in which a value was made. */
  inContext(type: ts.Type, { scope }: Origin): ts.Type {
    return (scope?.calls() ?? []).reduce((current, { node, call }) => {
      const isGeneric = ts.isFunctionLike(node) && ts.getEffectiveTypeParameterDeclarations(node).length > 0;
      if (!isGeneric || !call || !ts.isCallExpression(call.node)) return current;
      this.definitionCalls.settle(call.node);
      return instantiate(this.checker, current, call.node);
    }, type);
  }

  /** The type of a member at a path, `undefined` aside at each step but the last. */
  memberType(type: ts.Type | undefined, ...path: string[]): ts.Type | undefined {
    const { checker } = this;
    return path.reduce(
      (holder, key) => holder && checker.getTypeOfPropertyOfType(checker.getNonNullableType(holder), key),
      type,
    );
  }

  /** `subject` begins a sentence, and is unique to the contract: "The result of users.get". */
  shapeOf(type: ts.Type, subject: string, node: ts.Node, part = ""): Shape {
    const { shape, problems } = this.shapeReader.read(
      type,
      `${subject} ${node.getSourceFile().fileName}:${node.pos} ${part}`,
    );
    const firsts = new Map(problems.toReversed().map((problem) => [problem.code, problem]));
    for (const { code, message } of firsts.values()) this.warn(code, `${subject} ${message}.`, placeOf(node));
    return shape;
  }
}
