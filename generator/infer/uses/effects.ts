import { isLibFile, ts } from "../../load/compiler";
import { accessedKey, isAccess, unwrap } from "../../load/syntax";
import { importOf } from "../../load/variables";
import type { ServiceDefinition } from "../../services/definitions";
import { methodsNamed } from "../../services/named-functions";

/** What a function that we do not read does with its arguments. One that `stores` them does so in its receiver. */
export type Effect = "reads" | "changes-first" | "stores" | "unknown";

/** The functions of the platform and of lodash that write to their first argument. */
const writers =
  /^(?:assign\w*|merge\w*|defaults\w*|extend\w*|define\w+|deleteProperty|set(?:With|PrototypeOf)?|unset|update\w*|pull\w*|remove|fill|reverse)$/;

/** Those that hand their arguments on to another function. */
const invokers =
  /^(?:call|apply|bind|construct|invoke\w*|attempt|defer|delay|partial\w*|set(?:Timeout|Interval|Immediate))$/;

/** The methods of the database mixins that announce or forget an entity. */
const announcers = /^(?:entityChanged|clearCache)$/;

/** Judges a callee by where it comes from. A name alone proves nothing: anyone's `add` or `get` may do anything. */
export function effectOf(checker: ts.TypeChecker, service: ServiceDefinition, callee: ts.Expression): Effect {
  const key = accessedKey(callee);
  const methods = methodsNamed([service], callee);
  if (methods.length > 0)
    return methods.every(({ kind }) => kind === "builtin") && announcers.test(key ?? "")
      ? "reads"
      : "unknown";
  const receiver = isAccess(callee) ? unwrap(callee.expression) : undefined;
  if (receiver && isLoggerOrCacher(receiver)) return "reads";

  const root = receiver ?? callee;
  const imported = ts.isIdentifier(root) ? importOf(checker, root) : undefined;
  const isLodash = imported !== undefined && /^lodash(?:-es)?(?:[./]|$)/.test(imported.module);
  const declarations = isLodash ? [] : (checker.getSymbolAtLocation(callee)?.declarations ?? []);
  const isPlatform = declarations.some((each) => isLibFile(each.getSourceFile().fileName));
  if (!isLodash && !isPlatform) return "unknown";

  const name = key ?? imported?.name ?? imported?.module.split(/[./]/).at(-1) ?? callee.getText();
  if (invokers.test(name)) return "unknown";
  const isOfInstance = declarations.some(
    ({ parent }) =>
      ts.isInterfaceDeclaration(parent) && /^(?:Array|(?:Weak)?(?:Map|Set))$/.test(parent.name.text),
  );
  if (isOfInstance) return /^(?:push|unshift|splice|fill|add|set)$/.test(name) ? "stores" : "reads";
  return writers.test(name) ? "changes-first" : "reads";
}

/** `console`, and the `logger` or `cacher` of a service or a broker, which untyped code shows only by name. */
function isLoggerOrCacher(receiver: ts.Expression): boolean {
  return ts.isIdentifier(receiver)
    ? /^(?:console|logger)$/.test(receiver.text)
    : /^(?:logger|cacher)$/.test(accessedKey(receiver) ?? "");
}
