import { ts } from "../load/compiler";
import { isFramework } from "../load/resolver";
import { parametersOf } from "../load/syntax";
import { deepCopy } from "./deep-copy";
import type { Evaluator } from "./evaluator";
import { callValue } from "./language/calls";
import { construct } from "./language/classes";
import { readMember } from "./language/members";
import type { External, Value } from "./value";
import { unknown } from "./value-builders";
import { isNullish, own } from "./value-queries";

/** Looks behind what a package exports: in its typings, or in its JavaScript, which is read and never run. */
export class Packages {
  constructor(private readonly evaluator: Evaluator) {}

  /** Whether a function is declared `<T>(schema: T) => T`, and is given a definition or a handler. */
  isIdentity(callee: External, argument: Value): boolean {
    const signature =
      argument.kind === "object" || argument.kind === "function" ? this.signatureOf(callee) : undefined;
    const [parameter] = signature ? parametersOf(signature) : [];
    const name = parameter?.type?.getText();
    return (
      name !== undefined &&
      signature?.type?.getText() === name &&
      (signature.typeParameters ?? []).some((each) => each.name.text === name)
    );
  }

  /** The type that the typings give a constant, or the result of a function, where that is written out in place. */
  declaredType(external: External): ts.TypeLiteralNode | undefined {
    const { parent, args } = external;
    const declared =
      args && parent ? this.signatureOf(parent) : this.evaluator.modules.declaration(external)?.node;
    const type =
      declared && (ts.isFunctionLike(declared) || ts.isVariableDeclaration(declared))
        ? declared.type
        : undefined;
    return type && ts.isTypeLiteralNode(type) ? type : undefined;
  }

  /** What an import, a member or a call amounts to in the package's own code. */
  implementationOf(external: External): Value {
    return this.evaluator.afresh(external, () => withoutInterop(this.replay(external)));
  }

  private replay(external: External): Value {
    const { evaluator } = this;
    const { parent, key, args, module, node } = external;
    if (!parent) {
      const path =
        module === "globalThis" || isFramework(module)
          ? undefined
          : evaluator.project.resolver.resolveCode(module, node.getSourceFile().fileName);
      return (path && evaluator.modules.ofPackageFile(path, external)) || unknown(external);
    }
    const holder = this.replay(parent);
    if (key !== undefined) {
      const value = key === "default" ? withoutInterop(holder) : readMember(evaluator, holder, key, external);
      return isNullish(value) ? readMember(evaluator, withoutInterop(holder), key, external) : value;
    }
    const callee = withoutInterop(holder);
    // The arguments are the project's, and it has been read as it stands: the package may not change them.
    const copies = (args ?? []).map((arg) => deepCopy(evaluator, arg));
    return (ts.isNewExpression(node) ? construct : callValue)(evaluator, callee, copies, external);
  }

  private signatureOf(external: External): ts.SignatureDeclaration | undefined {
    const node = this.evaluator.modules.declaration(external)?.node;
    const declared =
      node && (ts.isVariableDeclaration(node) || ts.isPropertySignature(node)) ? node.type : node;
    return declared && ts.isFunctionLike(declared) ? declared : undefined;
  }
}

/** The default export of a module that has one. */
function withoutInterop(value: Value): Value {
  return (value.kind === "object" || value.kind === "namespace" ? own(value, "default") : undefined) ?? value;
}
