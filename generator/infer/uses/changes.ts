import type { TypeQueries } from "../../checker/type-queries";
import { ts } from "../../load/compiler";
import { accessedKey, isAccess, isChanged, parametersOf, unwrap, walk } from "../../load/syntax";
import type { ServiceDefinition } from "../../services/definitions";
import { functionsNamed } from "../../services/named-functions";
import { effectOf } from "./effects";

/** Methods that put something new into a list. */
const fillers = /^(?:push|unshift|splice|fill)$/;

/** Tells whether a function may change a value that it is given, itself or through the code that it hands it to. */
export class Changes {
  private readonly entered = new Set<string>();

  constructor(
    private readonly types: TypeQueries,
    private readonly service: ServiceDefinition,
    /** Whether a call goes to an action or sends an event. */
    private readonly isSend: (call: ts.CallExpression) => boolean,
    /** The value's type. A part that is a primitive is safe wherever it goes. */
    private readonly getType: () => ts.Type,
  ) {}

  /** `isWhole` says that the argument is the value itself, and not some part of it. */
  mayChange(node: ts.FunctionLikeDeclaration, position: number, isWhole = true): boolean {
    const key = `${node.getSourceFile().fileName}:${node.pos} ${position}`;
    const parameters = parametersOf(node);
    const parameter = parameters[position] ?? parameters.find((each) => each.dotDotDotToken);
    if (this.entered.has(key) || !parameter || !node.body) return !node.body;
    this.entered.add(key);

    // The names that hold the value or a part of it. The walk goes in source order, so each is known in time.
    const holders = new Set<string>();
    const hold = (name: ts.Node) =>
      walk(name, (part) => void (ts.isIdentifier(part) && holders.add(part.text)));
    hold(parameter.name);
    const whole = isWhole && ts.isIdentifier(parameter.name) ? parameter.name.text : undefined;
    const reaches = (expression: ts.Node | undefined): boolean => {
      if (!expression) return false;
      let found = false;
      walk(expression, (part) => {
        const isKey = ts.isPropertyAccessExpression(part.parent) && part.parent.name === part;
        found ||= ts.isIdentifier(part) && !isKey && holders.has(part.text);
        return !found && !ts.isFunctionLike(part);
      });
      return found;
    };
    const isHeld = (target: ts.Expression): boolean => {
      const inner = unwrap(target);
      return isAccess(inner) || ts.isCallExpression(inner) ? isHeld(inner.expression) : reaches(inner);
    };

    let changes = false;
    walk(node.body, (part) => {
      if (ts.isVariableDeclaration(part)) {
        const loop = part.parent.parent;
        if (reaches(ts.isForOfStatement(loop) ? loop.expression : part.initializer)) hold(part.name);
      } else if (ts.isIdentifier(part) && isChanged(part)) {
        changes ||= position > 0 && part.text === whole;
        if (reaches((part.parent as ts.BinaryExpression).right)) hold(part);
      } else if (isAccess(part) && isChanged(part)) changes ||= isHeld(part);
      else if (ts.isCallExpression(part)) {
        const callee = unwrap(part.expression);
        const isOwnMethod = isAccess(callee) && isHeld(callee.expression);
        const given = [...part.arguments.entries()].filter(
          ([, arg]) => reaches(arg) && !this.isPrimitive(arg, whole),
        );
        changes ||= isOwnMethod && fillers.test(accessedKey(callee) ?? "");
        for (const arg of isOwnMethod || given.length > 0 ? part.arguments.map(unwrap) : []) {
          if (ts.isFunctionLike(arg)) for (const each of arg.parameters) hold(each.name);
          else changes ||= this.functionsAt(arg).some((each) => this.mayChange(each, 0, false));
        }
        if (isOwnMethod || given.length === 0 || this.isSend(part)) return !changes;
        if (isAccess(callee) && effectOf(this.types.checker, this.service, callee) === "stores")
          hold(callee.expression);
        changes ||= given.some(([index]) => this.escapes(callee, index));
      }
      return !changes;
    });
    return changes;
  }

  private escapes(callee: ts.Expression, index: number): boolean {
    const isRebound = accessedKey(callee) === "call" && isAccess(callee);
    const direct = this.functionsAt(callee);
    const functions = direct.length === 0 && isRebound ? this.functionsAt(unwrap(callee.expression)) : direct;
    if (functions.length > 0)
      return functions.some((each) => this.mayChange(each, functions === direct ? index : index - 1, false));
    const effect = effectOf(this.types.checker, this.service, callee);
    return effect === "unknown" || (effect === "changes-first" && index === 0);
  }

  private functionsAt(expression: ts.Expression): ts.FunctionLikeDeclaration[] {
    return functionsNamed(this.types.checker, [this.service], expression);
  }

  private isPrimitive(argument: ts.Expression, whole: string | undefined): boolean {
    const { checker } = this.types;
    const typeOf = (expression: ts.Expression): ts.Type | undefined => {
      const inner = unwrap(expression);
      if (ts.isIdentifier(inner)) return inner.text === whole ? this.getType() : undefined;
      return isAccess(inner)
        ? this.types.memberType(typeOf(inner.expression), accessedKey(inner) ?? "")
        : undefined;
    };
    const type = ts.isTemplateExpression(argument) ? checker.getStringType() : typeOf(argument);
    const holdsParts =
      ts.TypeFlags.Any |
      ts.TypeFlags.Unknown |
      ts.TypeFlags.Object |
      ts.TypeFlags.NonPrimitive |
      ts.TypeFlags.Intersection;
    return (
      type !== undefined && (type.isUnion() ? type.types : [type]).every(({ flags }) => !(flags & holdsParts))
    );
  }
}
