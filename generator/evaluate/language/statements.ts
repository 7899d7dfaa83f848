import { ts } from "../../load/compiler";
import { hasModifier } from "../../load/syntax";
import type { Evaluator } from "../evaluator";
import type { Scope } from "../scope";
import type { Value } from "../value";
import { member, newObject, primitive } from "../value-builders";
import { truthOf } from "../value-queries";
import { defineClass } from "./classes";
import { declaredValue, defineEnum } from "./declarations";
import { closure, evaluate } from "./expressions";
import { runLoop } from "./loops";
import { bind, boundNames, declare } from "./variables";

/** How a statement ended. `leave` is a `return` or a `throw`. */
export type Ending = "next" | "leave" | "break" | "continue";

/** The names that a statement declares in its block. A default export is a variable called `default`. */
export function declaredNames(statement: ts.Statement): string[] {
  if (ts.isVariableStatement(statement))
    return statement.declarationList.declarations.flatMap(({ name }) => boundNames(name));
  if (ts.isExportAssignment(statement)) return ["default"];
  if (ts.isFunctionDeclaration(statement) || ts.isClassDeclaration(statement))
    return [statement.name?.text ?? "default"];
  const isNamespace =
    ts.isModuleDeclaration(statement) &&
    ts.isIdentifier(statement.name) &&
    !hasModifier(statement, ts.SyntaxKind.DeclareKeyword);
  return ts.isEnumDeclaration(statement) || isNamespace ? [statement.name.text] : [];
}

/** Declares a block's names before its first statement runs. `runEarly` runs a declaration that is read too soon. */
export function hoist(
  evaluator: Evaluator,
  statements: readonly ts.Statement[],
  scope: Scope,
  runEarly?: (statement: ts.Statement) => void,
): void {
  for (const statement of statements) {
    for (const name of declaredNames(statement)) {
      if (ts.isFunctionDeclaration(statement))
        declare(evaluator, scope, name, closure(evaluator, statement, scope));
      else if (!scope.variables.has(name)) {
        scope.variables.set(name, {
          born: evaluator.now(),
          initialize: runEarly && (() => runEarly(statement)),
        });
      }
    }
  }
}

export function runStatements(
  evaluator: Evaluator,
  statements: readonly ts.Statement[],
  scope: Scope,
): Ending {
  hoist(evaluator, statements, scope);
  for (const statement of statements) {
    const ending = runStatement(evaluator, statement, scope);
    if (ending !== "next") return ending;
  }
  return "next";
}

export function runStatement(evaluator: Evaluator, node: ts.Statement, scope: Scope): Ending {
  const of = (expression: ts.Expression) => evaluate(evaluator, expression, scope);
  const run = (statement: ts.Statement | undefined) =>
    statement ? runStatement(evaluator, statement, scope) : "next";
  evaluator.spend();

  if (ts.isVariableStatement(node)) declareVariables(evaluator, node.declarationList, scope);
  else if (ts.isExpressionStatement(node)) of(node.expression);
  else if (ts.isExportAssignment(node)) declare(evaluator, scope, "default", of(node.expression));
  else if (ts.isClassDeclaration(node))
    declare(evaluator, scope, node.name?.text ?? "default", defineClass(evaluator, node, scope));
  else if (ts.isEnumDeclaration(node))
    declare(evaluator, scope, node.name.text, defineEnum(evaluator, node, scope));
  else if (ts.isModuleDeclaration(node) && declaredNames(node).length > 0)
    defineNamespace(evaluator, node, scope);
  else if (ts.isBlock(node)) return runStatements(evaluator, node.statements, scope.child());
  else if (ts.isLabeledStatement(node)) return run(node.statement);
  else if (ts.isBreakStatement(node)) return "break";
  else if (ts.isContinueStatement(node)) return "continue";
  else if (ts.isThrowStatement(node)) return "leave";
  else if (ts.isSwitchStatement(node)) return runSwitch(evaluator, node, scope);
  else if (ts.isIterationStatement(node, false)) return runLoop(evaluator, node, scope);
  else if (ts.isReturnStatement(node)) {
    scope.frame.returns.push(node.expression ? of(node.expression) : primitive(undefined, { node, scope }));
    return "leave";
  } else if (ts.isTryStatement(node)) {
    // A definition is read as if nothing threw: one that does throw never reaches a broker.
    const ending = run(node.tryBlock);
    run(node.finallyBlock);
    return ending;
  } else if (ts.isIfStatement(node)) {
    const truth = truthOf(of(node.expression));
    if (truth !== undefined) return run(truth ? node.thenStatement : node.elseStatement);
    const [first, second] = [node.thenStatement, node.elseStatement].map((branch) =>
      evaluator.inDoubt(() => run(branch)),
    );
    return first && first === second ? first : "next";
  }
  return "next";
}

export function declareVariables(evaluator: Evaluator, list: ts.VariableDeclarationList, scope: Scope): void {
  const isAmbient =
    list.getSourceFile().isDeclarationFile || hasModifier(list.parent, ts.SyntaxKind.DeclareKeyword);
  for (const node of list.declarations) {
    let value: Value;
    if (node.initializer) value = evaluate(evaluator, node.initializer, scope);
    else
      value = isAmbient
        ? declaredValue(evaluator, node.type, { node, scope })
        : primitive(undefined, { node, scope });
    bind(evaluator, { name: node.name }, value, scope);
  }
}

function defineNamespace(evaluator: Evaluator, node: ts.ModuleDeclaration, outer: Scope): void {
  const scope = outer.child();
  const earlier =
    outer.variables.get(node.name.text)?.value ?? newObject({ node, scope }, [], evaluator.now());
  const object = earlier.kind === "class" ? earlier.statics : earlier;
  declare(evaluator, outer, node.name.text, earlier);
  if (object.kind !== "object" || !node.body || !ts.isModuleBlock(node.body)) return;
  runStatements(evaluator, node.body.statements, scope);
  for (const [name, { value }] of scope.variables) if (value) object.members.set(name, member(value));
}

function runSwitch(evaluator: Evaluator, node: ts.SwitchStatement, scope: Scope): Ending {
  const { clauses } = node.caseBlock;
  const runFrom = (start: number) => {
    const ending = runStatements(
      evaluator,
      clauses.slice(start).flatMap((clause) => clause.statements),
      scope.child(),
    );
    return ending === "break" ? "next" : ending;
  };
  const subject = evaluate(evaluator, node.expression, scope);
  const labels = clauses.map((clause) =>
    ts.isCaseClause(clause) ? evaluate(evaluator, clause.expression, scope) : undefined,
  );
  if (subject.kind === "primitive" && labels.every((label) => !label || label.kind === "primitive")) {
    const match = labels.findIndex((label) => label?.kind === "primitive" && label.value === subject.value);
    const start = match >= 0 ? match : labels.indexOf(undefined);
    return start >= 0 ? runFrom(start) : "next";
  }
  const endings = clauses.map((_, start) => evaluator.inDoubt(() => runFrom(start)));
  return labels.includes(undefined) && endings.every((ending) => ending === "leave") ? "leave" : "next";
}
