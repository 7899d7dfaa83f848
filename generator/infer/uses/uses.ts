import type { Value } from "../../evaluate/value";
import { alternatives } from "../../evaluate/value-queries";
import { ts } from "../../load/compiler";
import {
  accessedKey,
  isAccess,
  isFromPackage,
  isMethodCall,
  isThis,
  keyText,
  outermost,
  parametersOf,
} from "../../load/syntax";
import { referencesTo } from "../../load/variables";
import type { ServiceDefinition } from "../../services/definitions";
import { methodOf } from "../../services/owners";
import { isConditional, type Use, usesAt } from "./use-kinds";

/** What some functions do with each part of a context, by dotted path: `params.user.id`. The context is `""`. */
export class Uses {
  private readonly byPath = new Map<string, Set<Use>>();
  private readonly entered = new Set<string>();

  constructor(
    private readonly checker: ts.TypeChecker,
    private readonly service: ServiceDefinition,
  ) {}

  /** Reads a function whose argument at `position` is the part at `path`. */
  read(value: Value | undefined, path: string[], position = 0, isBranch = false): this {
    for (const each of value ? alternatives(value) : [undefined]) {
      if (each?.kind === "primitive") continue;
      if (each?.kind !== "function" || isFromPackage(each.node)) {
        this.add(path, "passed");
        continue;
      }
      const key = `${each.node.getSourceFile().fileName}:${each.node.pos} ${position} ${path}`;
      if (this.entered.has(key) || path.length > 8) continue;
      this.entered.add(key);
      const parameters = parametersOf(each.node);
      const parameter = parameters[position];
      if (
        parameters.some((one) => one.dotDotDotToken || ts.getDecorators(one)) ||
        /\barguments\b/.test(each.node.getText())
      )
        this.add(path, "passed");
      else if (parameter) this.bind(parameter, path, isBranch);
    }
    return this;
  }

  has(path: (string | number)[], ...uses: Use[]): boolean {
    const found = this.byPath.get(path.join("."));
    return found !== undefined && (uses.length === 0 || uses.some((use) => found.has(use)));
  }

  /** Whether something that holds this part is used in such a way. */
  hasAbove(path: (string | number)[], ...uses: Use[]): boolean {
    return path.some((_, length) => this.has(path.slice(0, length), ...uses));
  }

  /** Whether this part, or any inside it, is used in such a way. */
  hasWithin(path: string[], use: Use): boolean {
    const key = path.join(".");
    return [...this.byPath].some(
      ([each, uses]) => uses.has(use) && (each === key || each.startsWith(`${key}.`)),
    );
  }

  /** The methods that are called on a part. */
  methodsOf(path: string[]): string[] {
    return [...(this.byPath.get(path.join(".")) ?? [])].flatMap((use) => /^calls (.*)/.exec(use)?.[1] ?? []);
  }

  /** The keys that are read from a part. */
  keysOf(path: string[]): string[] {
    const prefix = `${path.join(".")}.`;
    return [...this.byPath.keys()].flatMap((key) =>
      key.startsWith(prefix) ? key.slice(prefix.length).split(".", 1) : [],
    );
  }

  private add(path: string[], ...uses: Use[]): void {
    const key = path.join(".");
    this.byPath.set(key, new Set([...(this.byPath.get(key) ?? []), ...uses]));
  }

  private bind(
    { name, initializer, kind }: ts.ParameterDeclaration | ts.BindingElement | ts.VariableDeclaration,
    path: string[],
    isBranch: boolean,
  ): void {
    this.add(
      path,
      ...(initializer && kind !== ts.SyntaxKind.VariableDeclaration ? (["guarded"] as const) : []),
    );
    if (ts.isIdentifier(name)) {
      const key = `${name.getSourceFile().fileName}:${name.pos} ${path}`;
      if (this.entered.has(key) || path.length > 8) return;
      this.entered.add(key);
      for (const reference of referencesTo(this.checker, name)) this.follow(reference, path, isBranch);
      return;
    }
    if (!isBranch && !isConditional(name)) this.add(path, "needed", "opened");
    for (const element of name.elements) {
      if (!ts.isBindingElement(element)) continue;
      const key =
        ts.isObjectBindingPattern(name) && !element.dotDotDotToken
          ? keyText(element.propertyName ?? element.name)
          : undefined;
      if (key === undefined) this.add(path, "passed");
      else this.bind(element, [...path, key], isBranch);
    }
  }

  private follow(reference: ts.Node, path: string[], isBranch: boolean): void {
    const node = outermost(reference);
    const { parent } = node;
    if (ts.isVariableDeclaration(parent)) return void this.bind(parent, path, isBranch);
    if (isMethodCall(parent) && isThis(parent.expression.expression)) {
      const method = methodOf(this.service, parent.expression.name.text);
      const position = parent.arguments.indexOf(node as ts.Expression);
      const kinds = method ? alternatives(method).map(({ kind }) => kind) : [];
      // The methods of the database mixins take their params beside the context, not from it.
      if (path.length === 0 && kinds.includes("builtin") && !kinds.includes("function")) return;
      if (kinds.includes("function") && position >= 0) {
        this.add(path);
        return void this.read(method, path, position, isBranch || isConditional(node));
      }
    }
    if (ts.isPropertyAssignment(parent) && keyText(parent.name) === "parentCtx") return;
    const isSure = !isBranch && !isConditional(node);
    const uses = usesAt(node);
    this.add(
      path,
      ...uses.filter((use) => isSure || !/^(?:needed|demanded|opened|iterated|calls .*)$/.test(use)),
    );
    if (isAccess(parent) && parent.expression === node) {
      const key = accessedKey(parent);
      const isMethod = ts.isCallExpression(parent.parent) && parent.parent.expression === parent;
      // The methods of a context do not read its params; those of an array read its items.
      if (key !== undefined && !isMethod) this.follow(parent, [...path, key], isBranch);
      else if (path.length > 0 || key === undefined) this.add(path, "passed");
    } else if (
      uses.includes("guarded") &&
      /^(?:\|\||\?\?)$/.test((parent as ts.BinaryExpression).operatorToken?.getText() ?? "")
    )
      this.follow(parent, path, isBranch);
  }
}
