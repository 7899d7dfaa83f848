import { usesAt } from "../../infer/uses/use-kinds";
import { ts } from "../../load/compiler";
import {
  accessedKey,
  isAccess,
  isChanged,
  keyText,
  outermost,
  parametersOf,
  written,
} from "../../load/syntax";
import { isConstant, mentionsOf } from "../../references/constants";

/** A field that is read from a result: `user.address.city` has the steps `address` and `city`. */
export interface Read {
  /** `[]` stands for an item of a list. */
  steps: string[];
  node: ts.Node;
  /** It is tested, or has a default, so the code expects that it may be absent. */
  isGuarded: boolean;
}

/** What a promise has, with what Moleculer and Bluebird add to it. */
const ofPromise =
  /^(?:then|catch|finally|timeout|delay|tap\w*|map|mapSeries|each|filter|reduce|spread|all|any|some|props|get|call|return|then\w+|catch\w+|reflect|bind|cancel|is[A-Z]\w+|asCallback|nodeify|done|ctx|constructor)$/;

/** Methods of a list whose callback gets an item first; with those, the ones that give an item or a list of them. */
const withItems = /^(?:map|flatMap|forEach|filter|find|findLast|findIndex|some|every|sort|toSorted)$/;
const givesItem = /^(?:find|findLast|at|pop|shift)$/;
const givesItems = /^(?:filter|slice|sort|toSorted|reverse)$/;

/** Follows what a call gives through the function that makes it. */
export class ResultUse {
  readonly reads: Read[] = [];
  /** Places where the promise is taken for its value. */
  readonly unawaited: ts.Node[] = [];
  /** The paths that the code sets itself. */
  readonly written = new Set<string>();
  /** The paths that go to code which may add to them, each with the position at which that happens. */
  readonly escapes: { path: string; at: number }[] = [];
  private readonly entered = new Set<ts.Node>();

  constructor(
    private readonly checker: ts.TypeChecker,
    call: ts.CallExpression,
  ) {
    this.ofPromise(call);
  }

  private ofPromise(expression: ts.Node): void {
    const node = outermost(expression);
    const { parent } = node;
    if (ts.isAwaitExpression(parent)) this.ofValue(parent, []);
    else if (isAccess(parent) && ts.getOriginalNode(parent.expression) === node) {
      const key = accessedKey(parent) ?? "";
      const isCalled = ts.isCallExpression(parent.parent) && written(parent.parent.expression) === parent;
      if (key === "then" && isCalled) this.intoCallback(parent.parent, []);
      else if (!ofPromise.test(key)) this.unawaited.push(nameIn(parent));
    } else if (ts.isVariableDeclaration(parent)) {
      if (!ts.isIdentifier(parent.name)) this.unawaited.push(parent.name);
      else for (const mention of this.mentions(parent.name)) this.ofPromise(mention);
    } else if (takesValue(node)) this.unawaited.push(node);
    else this.inPromiseAll(node);
  }

  /** `const [user, order] = await Promise.all([...])` */
  private inPromiseAll(item: ts.Node): void {
    const list = item.parent;
    const call = list.parent;
    if (!ts.isArrayLiteralExpression(list) || list.elements.some(ts.isSpreadElement)) return;
    if (
      !ts.isCallExpression(call) ||
      !/\bPromise\.all$/.test(call.expression.getText()) ||
      !ts.isAwaitExpression(call.parent)
    )
      return;
    const { parent } = outermost(call.parent);
    if (!ts.isVariableDeclaration(parent) || !ts.isArrayBindingPattern(parent.name)) return;
    const element =
      parent.name.elements[
        list.elements.findIndex((each) => written(each) === written(item as ts.Expression))
      ];
    if (element && ts.isBindingElement(element) && !element.dotDotDotToken) this.bind(element.name, []);
  }

  private ofValue(expression: ts.Node, steps: string[]): void {
    const node = outermost(expression);
    const { parent } = node;
    if (steps.length > 8) return;
    if (ts.isVariableDeclaration(parent)) this.bind(parent.name, steps);
    else if (ts.isForOfStatement(parent) && ts.isVariableDeclarationList(parent.initializer))
      for (const { name } of parent.initializer.declarations) this.bind(name, [...steps, "[]"]);
    else if (isAccess(parent) && parent.expression === node) this.ofMember(parent, steps);
    else if (ts.isCallExpression(parent)) this.escapes.push({ path: steps.join("."), at: parent.pos });
  }

  private ofMember(access: ts.AccessExpression, steps: string[]): void {
    const key = accessedKey(access);
    const next = [...steps, key === undefined || /^\d+$/.test(key) ? "[]" : key];
    if (isChanged(access)) this.written.add(key === undefined ? steps.join(".") : next.join("."));
    if (key === undefined || isChanged(access)) return;
    if (next.at(-1) !== "[]")
      this.reads.push({
        steps: next,
        node: nameIn(access),
        isGuarded: usesAt(outermost(access)).includes("guarded"),
      });
    const call = access.parent;
    if (!ts.isCallExpression(call) || written(call.expression) !== access) this.ofValue(access, next);
    else {
      if (withItems.test(key)) this.intoCallback(call, [...steps, "[]"]);
      if (givesItem.test(key)) this.ofValue(call, [...steps, "[]"]);
      if (givesItems.test(key)) this.ofValue(call, steps);
    }
  }

  private intoCallback({ arguments: [callback] }: ts.CallExpression, steps: string[]): void {
    const inline = callback && written(callback);
    const [parameter] = inline && ts.isFunctionLike(inline) ? parametersOf(inline) : [];
    if (parameter && !parameter.dotDotDotToken) this.bind(parameter.name, steps);
  }

  private bind(name: ts.BindingName, steps: string[]): void {
    if (ts.isIdentifier(name)) {
      for (const mention of this.mentions(name)) this.ofValue(mention, steps);
      return;
    }
    for (const element of name.elements) {
      if (!ts.isBindingElement(element) || element.dotDotDotToken) continue;
      const node = element.propertyName ?? element.name;
      const key = ts.isObjectBindingPattern(name) ? keyText(node) : "[]";
      if (key === undefined) continue;
      if (key !== "[]")
        this.reads.push({ steps: [...steps, key], node, isGuarded: element.initializer !== undefined });
      this.bind(element.name, [...steps, key]);
    }
  }

  /** None of a variable that is assigned again, as it may then hold something else. */
  private mentions(name: ts.Identifier): ts.Identifier[] {
    const isNew = !this.entered.has(name) && this.entered.add(name);
    return isNew && isConstant(this.checker, name) ? mentionsOf(this.checker, name) : [];
  }
}

const nameIn = (access: ts.AccessExpression) =>
  ts.isPropertyAccessExpression(access) ? access.name : access.argumentExpression;

/** Places where a promise is always true, never equal, or not a number, a text or a list. */
function takesValue(node: ts.Node): boolean {
  const { parent } = node;
  if (ts.isBinaryExpression(parent)) return /^(?:[-+*/%]|[<>]=?)$/.test(parent.operatorToken.getText());
  if (ts.isConditionalExpression(parent)) return ts.getOriginalNode(parent.condition) === node;
  if (ts.isForOfStatement(parent)) return !parent.awaitModifier;
  const kinds = [
    ts.isIfStatement,
    ts.isWhileStatement,
    ts.isPrefixUnaryExpression,
    ts.isTemplateSpan,
    ts.isSpreadElement,
    ts.isSpreadAssignment,
  ];
  return kinds.some((is) => is(parent));
}
