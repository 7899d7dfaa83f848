import ts from "typescript-6";
import { actionsIn, bare, listenersIn, nodesIn, propertiesOf, sendsIn, valueAt } from "./sites.mjs";

/** Swaps the last two letters that differ. */
const misspelt = (text) => text.replace(/^(.*)([a-z])(?!\2)([a-z])/i, "$1$3$2");

const replacing = (node, text) => ({ node, text });
const misspelling = (node) => replacing(node, misspelt(node.getText()));

/** The first field that is read from each call's awaited result. */
function fieldReadFrom(call) {
  const holder = ts.isAwaitExpression(call.parent) ? call.parent.parent : undefined;
  if (!holder || !ts.isVariableDeclaration(holder)) return [];
  if (ts.isObjectBindingPattern(holder.name))
    return holder.name.elements
      .filter((each) => !each.dotDotDotToken)
      .slice(0, 1)
      .map((each) =>
        each.propertyName
          ? misspelling(each.propertyName)
          : replacing(each.name, `${misspelt(each.name.text)}: ${each.name.text}`),
      );
  const isRead = (node) =>
    ts.isPropertyAccessExpression(node) &&
    node.expression.text === holder.name.text &&
    node.pos > holder.pos &&
    node.parent.expression !== node &&
    node.parent.left !== node;
  return nodesIn(holder.parent.parent.parent, isRead)
    .slice(0, 1)
    .map(({ name }) => misspelling(name));
}

/** Every bug that can be planted, by kind: a node, and the text to put in its place. */
export function bugsIn(files) {
  const actions = new Map(files.flatMap(actionsIn).map((action) => [action.name, action]));
  const calls = files.flatMap((file) => sendsIn(file, ["call"]));
  const emits = files
    .flatMap((file) => sendsIn(file, ["emit", "broadcast", "broadcastLocal"]))
    .filter((call) => /ctx|broker/i.test(call.expression.getText()));
  const siblings = files.flatMap((file) =>
    nodesIn(
      file,
      (node) =>
        ts.isCallExpression(node) &&
        node.expression.expression?.getText() === "this.actions" &&
        node.expression.name,
    ),
  );
  // An action's name as an argument of anything else is most likely on its way through a helper.
  const throughHelpers = files.flatMap((file) =>
    nodesIn(
      file,
      (node) =>
        ts.isStringLiteralLike(node) &&
        actions.has(node.text) &&
        ts.isCallExpression(node.parent) &&
        !calls.includes(node.parent),
    ),
  );
  const called = new Set(calls.map((call) => call.arguments[0].text));
  const emitted = new Set(emits.map((call) => call.arguments[0].text));

  const required = calls.flatMap((call) => {
    const rules = actions.get(call.arguments[0].text)?.params;
    const object = bare(call.arguments[1]);
    if (!object?.properties || object.properties.some(ts.isSpreadAssignment)) return [];
    return propertiesOf(object).flatMap((property) => {
      const rule = valueAt(rules, property.name.text);
      return rule ? { property, type: rule.text ?? valueAt(rule, "type")?.text, rule: rule.getText() } : [];
    });
  });
  const withoutEntry = (property) => replacing(property, "...{}");

  return {
    "Misspelt action": [
      ...calls.map((call) => call.arguments[0]),
      ...siblings.map((call) => call.expression.name),
      ...throughHelpers,
    ].map(misspelling),
    "Misspelt event": emits.map((call) => misspelling(call.arguments[0])),
    "Misspelt listener": files
      .flatMap(listenersIn)
      .filter(({ text }) => emitted.has(text))
      .map(misspelling),
    "Misspelt result field": [...calls, ...siblings].flatMap(fieldReadFrom),
    "Removed action": [...actions.values()]
      .filter(({ name, hasHandler, isOverride }) => hasHandler && !isOverride && called.has(name))
      .map(({ key }) =>
        replacing(key, ts.isShorthandPropertyAssignment(key.parent) ? `gone: ${key.text}` : "gone"),
      ),
    "Dropped param": required
      .filter(({ type, rule }) => type && !/optional|default|forbidden/.test(rule))
      .map(({ property }) => withoutEntry(property)),
    "Wrong type": required
      .filter(({ type, rule }) => /^(?:string|number|boolean)(?:\||$)/.test(type) && !/convert/.test(rule))
      .map(({ property }) => replacing(property, `${property.name.getText()}: [{}]`)),
  };
}
