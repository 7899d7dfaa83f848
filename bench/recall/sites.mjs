// Reads a project by plain syntax. It shares no code with audit, so that audit's blind spots are not its own.
import { existsSync, readFileSync } from "node:fs";
import { dirname, resolve } from "node:path";
import ts from "typescript-6";

export const parse = (path) =>
  ts.createSourceFile(path, readFileSync(path, "utf8"), ts.ScriptTarget.Latest, true);

export function nodesIn(root, test) {
  const found = [];
  const visit = (node) => {
    if (test(node)) found.push(node);
    ts.forEachChild(node, visit);
  };
  visit(root);
  return found;
}

export const bare = (node) =>
  node && (ts.isAsExpression(node) || ts.isSatisfiesExpression(node) || ts.isParenthesizedExpression(node))
    ? bare(node.expression)
    : node;

export const propertiesOf = (node) =>
  bare(node) && ts.isObjectLiteralExpression(bare(node))
    ? bare(node).properties.filter(({ name }) => name?.text)
    : [];

export const valueAt = (object, key) =>
  bare(propertiesOf(object).find(({ name }) => name.text === key)?.initializer);

const decoratorOf = (node, name) =>
  ts.getDecorators(node)?.find((each) => each.expression.getText().startsWith(`${name}(`))?.expression;

/** The object behind a name: in its own file, or the default export of the file that it is imported from. */
function objectBehind(node) {
  if (!node || !ts.isIdentifier(node)) return node;
  const file = node.getSourceFile();
  const [variable] = nodesIn(file, (each) => ts.isVariableDeclaration(each) && each.name.text === node.text);
  if (variable) return bare(variable.initializer);
  const from = file.statements.find((each) => each.importClause?.name?.text === node.text)?.moduleSpecifier
    .text;
  const path = ["", ".ts", ".js"]
    .map((end) => resolve(dirname(file.fileName), `${from}${end}`))
    .find((each) => /\.[jt]s$/.test(each) && existsSync(each));
  return path && objectBehind(bare(parse(path).statements.find(ts.isExportAssignment)?.expression));
}

/** The actions of the services whose names are literals: each with its key, its params and its service's node. */
export function actionsIn(file) {
  const fromObjects = nodesIn(file, (node) => valueAt(node, "name")?.text && valueAt(node, "actions"))
    .filter(ts.isObjectLiteralExpression)
    .flatMap((schema) =>
      propertiesOf(valueAt(schema, "actions")).map((entry) => ({
        schema,
        holder: schema,
        key: entry.name,
        options: objectBehind(bare(entry.initializer) ?? entry.name),
      })),
    );
  const fromClasses = nodesIn(
    file,
    (node) => ts.isMethodDeclaration(node) && decoratorOf(node, "Action"),
  ).map((method) => ({
    schema: decoratorOf(method.parent, "Service")?.arguments[0],
    holder: method.parent,
    key: method.name,
    options: decoratorOf(method, "Action").arguments[0],
  }));
  return [...fromObjects, ...fromClasses]
    .filter(({ schema, options }) => valueAt(schema, "name")?.text && !valueAt(options, "name"))
    .map(({ schema, holder, key, options }) => {
      const version = valueAt(schema, "version")?.text;
      const name = `${version ? `v${version}.` : ""}${valueAt(schema, "name").text}.${key.text}`;
      return {
        name,
        // Without it, a database mixin's action of that name would still answer.
        isOverride:
          Boolean(valueAt(schema, "mixins")) &&
          /^(?:find|count|list|get|resolve|create|insert|update|replace|remove)$/.test(key.text),
        key,
        holder,
        params: valueAt(options, "params"),
        hasHandler:
          !options ||
          !ts.isObjectLiteralExpression(options) ||
          ts.isClassLike(holder) ||
          propertiesOf(options).some((each) => each.name.text === "handler"),
      };
    });
}

/** Calls of a method by one of these names, whose first argument is a string. */
export const sendsIn = (file, methods) =>
  nodesIn(
    file,
    (node) =>
      ts.isCallExpression(node) &&
      methods.includes(node.expression.name?.text) &&
      node.arguments[0] &&
      ts.isStringLiteralLike(node.arguments[0]),
  );

/** The keys under `events`, and the methods with `@Event`. */
export function listenersIn(file) {
  const inObjects = nodesIn(
    file,
    (node) => ts.isPropertyAssignment(node) && node.name.text === "events",
  ).flatMap((node) => propertiesOf(node.initializer));
  const inClasses = nodesIn(file, (node) => ts.isMethodDeclaration(node) && decoratorOf(node, "Event"));
  return [...inObjects, ...inClasses].map(({ name }) => name).filter((name) => name.text);
}
