import { ts } from "../../load/compiler";
import type { Evaluator } from "../evaluator";
import { Scope } from "../scope";
import type { Value } from "../value";
import { asArray, primitive, unknownFrom } from "../value-builders";
import { truthOf } from "../value-queries";
import { evaluate } from "./expressions";
import { enumerate } from "./members";
import { declareVariables, type Ending, runStatement } from "./statements";
import { assign, bind } from "./variables";

/** Unrolls a loop while its course is known. The rest of it counts as one more pass, which may not happen. */
export function runLoop(evaluator: Evaluator, node: ts.IterationStatement, outer: Scope): Ending {
  return ts.isForOfStatement(node) || ts.isForInStatement(node)
    ? runOverItems(evaluator, node, outer)
    : runWhile(evaluator, node, outer);
}

function runOverItems(evaluator: Evaluator, node: ts.ForInOrOfStatement, outer: Scope): Ending {
  const origin = { node: node.expression, scope: outer };
  const pass = (item: Value) => {
    const scope = outer.child();
    const [declaration] = ts.isVariableDeclarationList(node.initializer) ? node.initializer.declarations : [];
    if (declaration) bind(evaluator, declaration, item, scope);
    else assign(evaluator, node.initializer as ts.Expression, item, origin);
    return runStatement(evaluator, node.statement, scope);
  };
  const subject = evaluate(evaluator, node.expression, outer);
  const source = ts.isForOfStatement(node) ? asArray(subject) : enumerate(evaluator, subject);
  const items =
    source.kind === "array"
      ? [...source.items]
      : [...source.members.keys()].map((key) => primitive(key, origin));
  let rest = source.gaps;
  for (const item of items) {
    const limit = evaluator.exhausted(origin);
    if (limit) {
      rest = [limit];
      break;
    }
    const ending = pass(item);
    if (ending === "leave") return ending;
    if (ending === "break") return "next";
  }
  if (rest.length > 0) evaluator.inDoubt(() => pass(unknownFrom(origin, ...rest)));
  return "next";
}

/** A loop that waits, or that only a `break` ends, serves a running program and builds no definition. */
function isOpenEnded(node: ts.IterationStatement, condition: ts.Expression | undefined): boolean {
  return !condition || condition.kind === ts.SyntaxKind.TrueKeyword || /\bawait\b/.test(node.getText());
}

function runWhile(evaluator: Evaluator, node: ts.IterationStatement, outer: Scope): Ending {
  const counting = ts.isForStatement(node) ? node : undefined;
  const condition = counting ? counting.condition : (node as ts.WhileStatement).expression;
  let scope = outer.child();
  if (counting?.initializer && ts.isVariableDeclarationList(counting.initializer))
    declareVariables(evaluator, counting.initializer, scope);
  else if (counting?.initializer) evaluate(evaluator, counting.initializer as ts.Expression, scope);

  let limit: Value | undefined;
  const isFollowed = condition && !isOpenEnded(node, condition);
  for (let isForced = ts.isDoStatement(node); isFollowed; isForced = false) {
    limit = evaluator.exhausted({ node, scope });
    const truth = limit ? undefined : isForced || truthOf(evaluate(evaluator, condition, scope));
    if (truth === false) return "next";
    if (truth === undefined) break;
    const ending = runStatement(evaluator, node.statement, scope);
    if (ending === "leave") return ending;
    if (ending === "break") return "next";
    // Each pass has its own counter, which the functions made in it keep.
    const next = new Scope(scope.frame, outer);
    for (const [name, variable] of scope.variables) next.variables.set(name, { ...variable });
    scope = next;
    if (counting?.incrementor) evaluate(evaluator, counting.incrementor, scope);
  }
  for (const variable of scope.variables.values()) variable.value = limit ?? unknownFrom({ node, scope });
  // Twice, so that what the first pass changes is no longer taken as known.
  for (let pass = 0; pass < 2; pass++)
    evaluator.inDoubt(() => runStatement(evaluator, node.statement, scope));
  return "next";
}
