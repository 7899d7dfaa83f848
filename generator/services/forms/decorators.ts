import type { Evaluator } from "../../evaluate/evaluator";
import { callValue } from "../../evaluate/language/calls";
import { evaluate } from "../../evaluate/language/expressions";
import { lineageOf } from "../../evaluate/language/members";
import { spreadInto } from "../../evaluate/language/variables";
import type { ClassValue, External, Member, ObjectValue, Value } from "../../evaluate/value";
import { asObject, member, newObject, primitive, unknown } from "../../evaluate/value-builders";
import { isExactly, isNullish, own, truthOf } from "../../evaluate/value-queries";
import { ts } from "../../load/compiler";
import { parametersOf, placeOf } from "../../load/syntax";

/** moleculer-decorators, its extended fork, and the packages that republish them. */
const decoratorPackage = /(?:^|\/)(?:moleculer-decorators(?:-\w+)?|typed-moleculer)$/;
const lifecycle: Record<string, string> = {
  ServiceCreated: "created",
  ServiceMerged: "merged",
  ServiceStarted: "started",
  ServiceStopped: "stopped",
};

interface Use {
  name: string;
  args: Value[];
  isFork: boolean;
}

/** The package's decorators on a node, those applied by a decorator of the project's own included. */
function decoratorsOn(evaluator: Evaluator, node: ts.Node, { scope }: ClassValue): Use[] {
  const externals = (ts.canHaveDecorators(node) ? (ts.getDecorators(node) ?? []) : []).flatMap(
    (decorator) => {
      const value = evaluate(evaluator, decorator.expression, scope);
      if (value.kind !== "function") return value.kind === "external" ? [value] : [];
      const calls: External[] = [];
      const origin = { node: decorator, scope };
      evaluator.externalCalls = calls;
      callValue(evaluator, value, [unknown(origin), unknown(origin), unknown(origin)], origin);
      evaluator.externalCalls = undefined;
      return calls.flatMap((call) =>
        call.parent && /\(\)\(\)$|^Method\(\)$/.test(call.path) ? [call.parent] : [],
      );
    },
  );
  return externals
    .filter(({ module }) => decoratorPackage.test(module))
    .map(({ path, args = [], module }) => ({
      name: path.replace("()", ""),
      args,
      isFork: module.endsWith("-extended"),
    }));
}

/** The schema that `@Service` builds for a class, if it has that decorator. */
export function readDecoratedClass(
  evaluator: Evaluator,
  value: ClassValue,
  instance: Value,
): ObjectValue | undefined {
  const service = decoratorsOn(evaluator, value.node, value).find((use) => use.name === "Service");
  if (!service) return undefined;
  const schema = newObject({ node: value.node.name ?? value.node, scope: value.scope });
  if (service.args[0]) spreadInto(schema, asObject(service.args[0]));
  if (isNullish(own(schema, "name")) && schema.gaps.length === 0) {
    schema.members.set("name", member(primitive(value.node.name?.text, schema)));
  }
  // The original copies the instance's fields over the options. It cannot replace the name.
  if (!service.isFork && instance.kind === "object" && !isExactly(own(schema, "constructOverride"), false)) {
    for (const [key, field] of instance.members) {
      if (["settings", "mixins", "version", "hooks"].includes(key)) schema.members.set(key, field);
    }
  }

  const sections = { actions: newObject(schema), events: newObject(schema), methods: newObject(schema) };
  for (const owner of lineageOf(value).reverse()) {
    for (const [key, method] of owner.prototype) {
      for (const use of decoratorsOn(evaluator, method.node, owner)) {
        if (owner !== value && !use.isFork && use.name !== "Method") {
          const message = `moleculer-decorators registers no @${use.name} of a base class, and then none of its subclass either. Move it to a mixin.`;
          evaluator.project.warn("inherited-decorator", message, placeOf(method.node));
        } else if (use.name === "Method") sections.methods.members.set(key, method);
        else if (use.name in lifecycle) schema.members.set(lifecycle[use.name] ?? "", method);
        else if (use.name === "Event") sections.events.members.set(key, definitionOf(use.args[0], method));
        else if (use.name === "Action" || use.isFork) {
          const action = definitionOf(use.args[use.name === "Action" ? 0 : 1], method);
          addParameterRules(evaluator, action, method, owner);
          sections.actions.members.set(key, action);
        }
      }
    }
  }
  for (const [key, section] of Object.entries(sections)) {
    const given = own(schema, key);
    if (section.members.size === 0) continue;
    // The fork lets decorated members replace those in the options, unless told to merge; the options then win.
    const mergesOptions =
      key === "actions" && truthOf(own(schema, "mergeActions") ?? primitive(false, schema));
    const layers = !given
      ? [section]
      : !service.isFork || key === "methods"
        ? [given, section]
        : mergesOptions
          ? [section, given]
          : [section];
    const merged = newObject(schema);
    for (const layer of layers) spreadInto(merged, asObject(layer));
    schema.members.set(key, member(merged));
  }
  return schema;
}

function definitionOf(options: Value | undefined, method: Member): Member & { value: ObjectValue } {
  const definition = newObject(method);
  if (options) spreadInto(definition, asObject(options));
  if (!isExactly(own(definition, "skipHandler"), true)) definition.members.set("handler", method);
  return { ...method, value: definition };
}

/** The fork's `@string() name` and its kin, each of which gives one fastest-validator rule. */
function addParameterRules(
  evaluator: Evaluator,
  action: { value: ObjectValue },
  method: Member,
  owner: ClassValue,
): void {
  if (!ts.isFunctionLike(method.node)) return;
  const params = newObject(method);
  for (const parameter of parametersOf(method.node)) {
    for (const { name, args } of decoratorsOn(evaluator, parameter, owner)) {
      if (name === "context" || name === "meta") continue;
      const origin = { node: parameter, scope: owner.scope };
      const rule = newObject(origin, name === "param" ? [] : [["type", member(primitive(name, origin))]]);
      if (args[0]) spreadInto(rule, asObject(args[0]));
      const given = own(rule, "name");
      params.members.set(
        given?.kind === "primitive" && given.value ? String(given.value) : parameter.name.getText(),
        member(rule),
      );
    }
  }
  if (params.members.size > 0) action.value.members.set("params", member(params));
}
