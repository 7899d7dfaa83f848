import type { Declarations, Shape } from "../contracts/shape";
import type { Origin } from "../evaluate/value";
import { bindLooseFile, ts } from "../load/compiler";
import type { Project } from "../load/project";
import { heldBy, placeOf } from "../load/syntax";
import { DefinitionCalls, type HandlersBeside } from "./definition-calls";
import { Grafts } from "./grafts";
import { type Checker, checkerWith, instantiate } from "./internals";
import { Importer } from "./shapes/importer";
import { ShapeReader } from "./shapes/shape-reader";

/** The type checker over one program, as the floors above see it. Call `close` when done with it. */
export class TypeQueries {
  readonly checker: ts.TypeChecker;
  readonly grafts = new Grafts();
  readonly shapeReader: ShapeReader;
  readonly definitionCalls: DefinitionCalls;
  private readonly internal: Checker;

  constructor(
    readonly project: Project,
    readonly program: ts.Program,
    isStandalone: boolean,
    handlersBeside: HandlersBeside,
    /** Flags to check with in place of the program's. */
    flags?: ts.CompilerOptions,
  ) {
    const checker = flags
      ? checkerWith(program, { ...program.getCompilerOptions(), ...flags })
      : (program.getTypeChecker() as Checker);
    this.checker = checker;
    this.internal = checker;
    this.shapeReader = new ShapeReader(
      project,
      checker,
      new Importer(project, program, checker, isStandalone),
      isStandalone,
    );
    this.definitionCalls = new DefinitionCalls(checker, this.grafts, handlersBeside);
  }

  /** The named types among the shapes read so far. */
  get declarations(): Declarations {
    return this.shapeReader.declarations;
  }

  close(): void {
    this.grafts.undo();
  }

  union(types: readonly ts.Type[]): ts.Type {
    return this.internal.getUnionType(types);
  }

  promiseOf(type: ts.Type): ts.Type {
    return this.internal.createPromiseType(type);
  }

  awaited(type: ts.Type): ts.Type {
    return this.checker.getAwaitedType(type) ?? type;
  }

  /** The type of the expression that made a value, or of the property that holds it. */
  typeAt({ node, scope }: Origin): ts.Type {
    this.definitionCalls.settleAround(node);
    const expression = heldBy(node) ?? node;
    return this.inContext(this.checker.getTypeAtLocation(expression), { node, scope });
  }

  /** The type of an expression by itself, whatever its place expects. */
  typeAlone(node: ts.Expression): ts.Type {
    const check = () => this.checker.getTypeAtLocation(node);
    return ts.isIdentifier(node) ? check() : this.grafts.alone(node, check);
  }

  /** Fills in the type parameters of the generic functions in which a value was made. */
  inContext(type: ts.Type, { scope }: Origin): ts.Type {
    return (scope?.calls() ?? []).reduce((current, { node, call }) => {
      const isGeneric = ts.isFunctionLike(node) && ts.getEffectiveTypeParameterDeclarations(node).length > 0;
      if (!isGeneric || !call || !ts.isCallExpression(call.node)) return current;
      this.definitionCalls.settle(call.node);
      return instantiate(this.internal, current, call.node);
    }, type);
  }

  /** The type of a member at a path, `undefined` aside at each step but the last. */
  memberType(type: ts.Type | undefined, ...path: string[]): ts.Type | undefined {
    const { internal } = this;
    return path.reduce(
      (holder, key) => holder && internal.getTypeOfPropertyOfType(internal.getNonNullableType(holder), key),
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
    for (const { code, message } of firsts.values())
      this.project.warn(code, `${subject} ${message}.`, placeOf(node));
    return shape;
  }

  /** The compile errors that the checker has met in a file so far. Ask only between its answers, never from a graft. */
  errorsMet(file: ts.SourceFile): ts.Diagnostic[] {
    return this.internal
      .getDiagnostics(file)
      .filter(({ category }) => category === ts.DiagnosticCategory.Error);
  }

  /** Parses text that the checker then reads as if it stood in `namesake`, whose imports it shares. */
  parseAs(namesake: ts.SourceFile, text: string): ts.SourceFile {
    const file = this.project.parse(namesake.fileName, text);
    bindLooseFile(file, this.project.options, namesake);
    return file;
  }
}
