import { ts } from "../load/compiler";
import {
  accessedKey,
  awaitedIn,
  isAccess,
  isWithin,
  parametersOf,
  returnedBy,
  written,
} from "../load/syntax";
import { functionsNamed } from "../services/named-functions";
import { methodOf } from "../services/owners";
import { type Bindings, isRebinding, nameOfFunction, Tracer } from "./bindings";
import { mentionsOf } from "./constants";
import { isWaived, spell } from "./names";
import { type CallSite, located, type Sources } from "./reference";

const deepest = 8;

/** Follows a call whose name comes from a parameter out to the callers of that helper, and theirs in turn. */
export class Helpers {
  private byName: Map<string, ts.CallExpression[]> | undefined;
  private readonly callers = new Map<ts.Node, ts.CallExpression[]>();

  constructor(
    private readonly sources: Sources,
    /** Every call in the files. */
    private readonly calls: ts.CallExpression[],
  ) {}

  /** A site for each way in which this one is reached, or itself where its name is its own. */
  expand(site: CallSite): CallSite[] {
    const { target } = site;
    const isSpelt = ts.isPropertyAccessExpression(target.parent) && target.parent.name === target;
    if (isSpelt || !ts.isExpression(target) || isWaived(this.sources.types.checker, target)) return [site];
    return this.follow(site, target, new Map(), site);
  }

  private follow(inner: CallSite, name: ts.Expression, bindings: Bindings, outer: CallSite): CallSite[] {
    const { sources } = this;
    const { checker } = sources.types;
    const tracer = new Tracer(checker, bindings);
    const isSpread = ts.isSpreadElement(name);
    const start = isSpread ? tracer.argumentOf(inner.call, 0) : tracer.sourceOf(name);
    const { names, literal, helpers } = spell(sources, tracer, start, outer.services);
    const [helper, another] = helpers;
    const isFollowed = helper && !another && bindings.size < deepest && !bindings.has(helper);
    const callers = isFollowed ? this.callersOf(helper).filter((call) => !isWithin(call, helper)) : [];
    if (helper && callers.length > 0)
      return callers.flatMap((call) => {
        const own = sources.owners.servicesAt(call);
        const isOnThis = isAccess(written(call.expression)) && own.length > 0;
        return this.follow(inner, name, new Map([...bindings, [helper, call]]), {
          ...outer,
          call,
          services: isOnThis || outer.kind !== "sibling" ? own : outer.services,
          isGuess: outer.isGuess || branchesOnParameter(checker, helper, tracer.passed),
          givesResult: outer.givesResult && isReturned(outer.call, helper),
        });
      });
    if (bindings.size === 0) return [{ ...inner, literal }];

    const given = tracer.passed.findLast((node) => outer.call.arguments.some((each) => isWithin(node, each)));
    const params = isSpread ? tracer.argumentOf(inner.call, 1) : undefined;
    return [
      {
        ...outer,
        ...located(given ?? outer.call.expression),
        names,
        literal,
        bindings,
        ...(params && {
          params: params.kind === "written" ? params.node : params.kind === "absent" ? undefined : "hidden",
        }),
      },
    ];
  }

  private callersOf(helper: ts.SignatureDeclaration): ts.CallExpression[] {
    const { types, owners } = this.sources;
    const known = this.callers.get(helper);
    if (known) return known;
    this.byName ??= this.index();
    const methodNames = owners
      .of(helper)
      .flatMap(({ service }) =>
        [...service.methods.keys()].filter((key) => methodOf(service, key)?.node === helper),
      );
    const names = new Set([nameOfFunction(helper), ...methodNames, ""]);
    const found = [...names]
      .flatMap((name) => (name === undefined ? [] : (this.byName?.get(name) ?? [])))
      .filter((call) => {
        const callee = written(call.expression);
        const target = isRebinding(call, helper) && isAccess(callee) ? written(callee.expression) : callee;
        types.definitionCalls.settleAll(call.getSourceFile());
        return functionsNamed(types.checker, owners.servicesAt(call), target).some((each) => each === helper);
      });
    this.callers.set(helper, [...new Set(found)]);
    return this.callersOf(helper);
  }

  /** Calls by the name of their method. A bare function may go by any name, and stands under the empty one. */
  private index(): Map<string, ts.CallExpression[]> {
    const index = new Map<string, ts.CallExpression[]>();
    for (const call of this.calls) {
      const callee = written(call.expression);
      const rebound = isAccess(callee) && accessedKey(callee) === "call" ? [written(callee.expression)] : [];
      for (const key of [callee, ...rebound].map((each) => accessedKey(each) ?? "")) {
        if (!index.has(key)) index.set(key, []);
        index.get(key)?.push(call);
      }
    }
    return index;
  }
}

/** Whether a helper looks at a parameter that names the action, so that some names may never be sent. */
function branchesOnParameter(
  checker: ts.TypeChecker,
  helper: ts.SignatureDeclaration,
  passed: ts.Node[],
): boolean {
  const used = new Set(
    passed.flatMap((node) => (ts.isIdentifier(node) && isWithin(node, helper) ? node.text : [])),
  );
  return parametersOf(helper).some(
    ({ name }) =>
      ts.isIdentifier(name) &&
      used.has(name.text) &&
      mentionsOf(checker, name).some((mention) =>
        ts.findAncestor(mention, (node) => {
          const { parent } = node;
          if (ts.isStatement(node) || ts.isFunctionLike(node)) return "quit";
          if (ts.isConditionalExpression(parent)) return parent.condition === node;
          return (
            (ts.isIfStatement(parent) || ts.isSwitchStatement(parent)) && !/\bcall\(/.test(node.getText())
          );
        }),
      ),
  );
}

/** Whether a helper gives its caller what a call gives, and nothing else. */
function isReturned(call: ts.CallExpression, helper: ts.SignatureDeclaration): boolean {
  const [returned, another] = "body" in helper ? returnedBy(helper as ts.FunctionLikeDeclaration) : [];
  return returned !== undefined && !another && awaitedIn(returned) === call;
}
