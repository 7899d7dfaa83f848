import { ts } from "../load/compiler";
import { written } from "../load/syntax";
import { variableAt } from "../load/variables";
import type { ServiceDefinition } from "../services/definitions";
import type { Source } from "./bindings";
import { Tracer } from "./bindings";
import { evaluateNames } from "./evaluated-names";
import type { Sources } from "./reference";

/** What a name argument comes to. */
export interface Spelling {
  /** Nothing where it is built at run time. */
  names: string[] | undefined;
  /** Where the name is one string literal, that literal, however far away. */
  literal?: ts.Node | undefined;
  /** The helpers whose callers give parts of it. */
  helpers: Set<ts.SignatureDeclaration>;
}

/** More than this is a table, not a call. */
const mostNames = 64;

/** The strings that a name argument may be; nothing if it is built at run time. */
export function namesAt(sources: Omit<Sources, "services">, node: ts.Expression): string[] | undefined {
  if (ts.isSpreadElement(node) || isWaived(sources.types.checker, node)) return undefined;
  const { checker } = sources.types;
  // A cast does not change which name is sent.
  const byType = namesByType(checker, written(node)) ?? namesByType(checker, node);
  if (byType) return byType;
  const tracer = new Tracer(checker, new Map());
  return spell(sources, tracer, tracer.sourceOf(node)).names;
}

/** On a literal, where the compiler needs none, `as Dynamic` asks us not to look. */
export function isWaived(checker: ts.TypeChecker, node: ts.Expression): boolean {
  const isMarked = ts.isAssertionExpression(node) && /\bDynamic(?:Name)?$/.test(node.type.getText());
  return isMarked && namesByType(checker, written(node)) !== undefined;
}

function namesByType(checker: ts.TypeChecker, node: ts.Expression): string[] | undefined {
  if (ts.isStringLiteralLike(node)) return [node.text];
  const type = checker.getTypeAtLocation(node);
  const members = type.isUnion() ? type.types : [type];
  return members.every((each) => each.isStringLiteral()) ? members.map((each) => each.value) : undefined;
}

/** Puts a name together from its parts. `services` narrows what `this` may be. */
export function spell(
  sources: Omit<Sources, "services">,
  tracer: Tracer,
  start: Source,
  services?: ServiceDefinition[],
): Spelling {
  const { checker } = sources.types;
  const helpers = new Set<ts.SignatureDeclaration>();
  let literal: ts.Node | undefined;
  const join = (parts: (string[] | undefined)[]) =>
    parts.reduce<string[] | undefined>(
      (heads, tails) =>
        heads && tails && heads.length * tails.length <= mostNames
          ? heads.flatMap((head) => tails.map((tail) => head + tail))
          : undefined,
      [""],
    );
  const either = (options: (string[] | undefined)[]) =>
    options.every((each) => each !== undefined) ? options.flat() : undefined;

  const read = (expression: ts.Expression, depth: number): string[] | undefined => {
    const source = tracer.sourceOf(expression);
    // What a factory was given is known to the services that it made.
    const captured =
      source.kind === "open" ? evaluateNames(sources, written(expression), services) : undefined;
    return captured?.names ?? readSource(source, depth + 1);
  };
  const readSource = (source: Source, depth: number): string[] | undefined => {
    if (source.kind === "open") helpers.add(source.helper);
    if (source.kind !== "written" || depth > 16) return undefined;
    const { node } = source;
    if (ts.isStringLiteralLike(node)) {
      if (depth === 0) literal = node;
      return [node.text];
    }
    if (ts.isTemplateExpression(node))
      return join([
        [node.head.text],
        ...node.templateSpans.flatMap((span) => [read(span.expression, depth), [span.literal.text]]),
      ]);
    if (ts.isConditionalExpression(node))
      return either([read(node.whenTrue, depth), read(node.whenFalse, depth)]);
    if (ts.isBinaryExpression(node)) {
      const operator = node.operatorToken.getText();
      if (operator === "+") return join([read(node.left, depth), read(node.right, depth)]);
      if (/^(?:\|\||\?\?)$/.test(operator))
        return read(tracer.sourceOf(node.left).kind === "absent" ? node.right : node.left, depth);
    }
    const items = loopedOver(checker, node);
    const list = items && tracer.sourceOf(items);
    if (list?.kind === "written" && ts.isArrayLiteralExpression(list.node))
      return either(list.node.elements.map((item) => read(item, depth)));
    const evaluated = evaluateNames(sources, node, services);
    if (depth === 0) literal = evaluated?.literal;
    return namesByType(checker, node) ?? evaluated?.names;
  };

  const [first] = tracer.passed;
  const whole =
    start.kind === "open" && first && ts.isExpression(first)
      ? evaluateNames(sources, first, services)
      : undefined;
  const names = whole?.names ?? readSource(start, 0);
  return { names: names && [...new Set(names)], literal: whole?.literal ?? literal, helpers };
}

/** The list of `for (const name of list)`. */
function loopedOver(checker: ts.TypeChecker, node: ts.Expression): ts.Expression | undefined {
  const declaration = ts.isIdentifier(node) ? variableAt(checker, node)?.valueDeclaration : undefined;
  const loop = declaration && ts.isVariableDeclaration(declaration) ? declaration.parent.parent : undefined;
  return loop && ts.isForOfStatement(loop) ? loop.expression : undefined;
}
