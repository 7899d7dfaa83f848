import type { Evaluator } from "../evaluate/evaluator";
import { callValue, enter } from "../evaluate/language/calls";
import { lineageOf } from "../evaluate/language/members";
import type { ClassValue, FunctionValue, Value } from "../evaluate/value";
import { asObject, member, newArray, newObject, unknown } from "../evaluate/value-builders";
import { alternatives, isNullish, oneOrMany } from "../evaluate/value-queries";
import { ts } from "../load/compiler";
import { walk } from "../load/syntax";
import { mayBeService, readClass } from "./forms/classes";
import { throughWrapper } from "./package-wrappers";

/** Something that may be a service's schema. The model decides, once mixins are merged. */
export interface Candidate {
  schema: Value;
  /** `registered` with a broker in code; `loadable` by moleculer-runner; or merely `exported`. */
  evidence: "registered" | "loadable" | "exported";
  /** What its file, its folder or its export calls it. */
  label?: "mixin" | "service" | undefined;
  /** The factory or class that we ran, with unknown arguments, to get it. */
  probed?: FunctionValue | ClassValue;
}

const schemaWords = /\b(?:actions|events|channels|mixins)\b|Service\b/;

/** Finds schemas by content, in the exports of the input files and in their calls to a broker. */
export function discover(evaluator: Evaluator, files: ts.SourceFile[]): Candidate[] {
  const exports = files.flatMap((file) => exportsOf(evaluator, file));
  const extended = new Set(
    exports.flatMap(({ value }) => (value.kind === "class" ? lineageOf(value).slice(1) : [])),
  );
  const candidates: Candidate[] = [];
  const probes = new Map<Value, Value[]>();
  const probe = (value: FunctionValue | ClassValue, isDefault: boolean): Value[] => {
    const run = () => {
      if (value.kind === "class") {
        const isExpected = (isDefault || ts.getDecorators(value.node) !== undefined) && !extended.has(value);
        return mayBeService(value) ? readClass(evaluator, value, isExpected) : [];
      }
      if (!isDefault && !schemaWords.test(value.node.getText())) return [];
      // The loader passes a broker and nothing else; other callers may pass anything.
      const result = isDefault
        ? callValue(evaluator, value, [unknown(value)], value)
        : enter(evaluator, value, value);
      return alternatives(result).flatMap((each) =>
        each.kind === "class" ? probe(each, isDefault) : [each],
      );
    };
    const known = probes.get(value) ?? evaluator.afresh(value, run);
    probes.set(value, Array.isArray(known) ? known : [known]);
    return probes.get(value) ?? [];
  };

  const fromModules = evaluator.registrations.length;
  const probedBy = new Map<number, FunctionValue | ClassValue>();
  for (const { value, file, name } of exports) {
    const isServiceFile = /\.service\.\w+$/.test(file.fileName);
    const isCalledMixin =
      /mixin/i.test(name) || (!isServiceFile && /\/mixins?\/[^/]*$|mixin[^/]*$/i.test(file.fileName));
    const found = {
      evidence: isServiceFile && name === "default" ? "loadable" : "exported",
      label: isCalledMixin ? "mixin" : isServiceFile ? "service" : undefined,
    } as const;
    if (value.kind !== "function" && value.kind !== "class") candidates.push({ ...found, schema: value });
    else {
      const before = evaluator.registrations.length;
      const evidence = value.kind === "class" ? "registered" : found.evidence;
      for (const schema of probe(value, name === "default"))
        candidates.push({ ...found, evidence, schema, probed: value });
      for (let index = before; index < evaluator.registrations.length; index++) probedBy.set(index, value);
    }
  }
  for (const file of files) reachRegistrations(evaluator, file);

  const inputs = new Set(files);
  for (const [index, { site, schema, changes }] of evaluator.registrations.entries()) {
    const probed = index < fromModules ? undefined : probedBy.get(index);
    if (!probed && !inputs.has(site.getSourceFile())) continue;
    // Moleculer 0.15 ignores them.
    const isMerged = !evaluator.project.hasMoleculer15(site);
    for (const each of alternatives(schema)) {
      for (const found of each.kind === "class" ? probe(each, true) : [each]) {
        // A class is merely handed the changes, and may do with them as it likes.
        candidates.push({
          schema: found === each && isMerged ? withChanges(found, changes) : found,
          evidence: "registered",
          ...(probed && { probed }),
        });
      }
    }
  }
  return candidates.map((candidate) => ({ ...candidate, schema: throughWrapper(candidate.schema) }));
}

/** A broker merges the second argument of `createService` over the first, as it does a service over a mixin. */
function withChanges(schema: Value, changes: Value | undefined): Value {
  if (!changes || isNullish(changes)) return schema;
  const { members, gaps } = asObject(changes);
  const mixins = newArray(changes, [schema, ...oneOrMany(members.get("mixins")?.value)]);
  return { ...newObject(changes, [...members, ["mixins", member(mixins)]]), gaps };
}

/** Each export, and each service in an exported list or map of them. */
function exportsOf(
  evaluator: Evaluator,
  file: ts.SourceFile,
): { value: Value; file: ts.SourceFile; name: string }[] {
  const origin = { node: file, scope: undefined };
  const listed = evaluator.afresh(origin, () => {
    const whole = evaluator.modules.valueOf(file);
    const named = whole.kind === "namespace" ? whole.exports() : undefined;
    // Without a default export, a broker takes the whole module for the schema.
    if (named && !named.members.has("default") && named.members.has("name") && named.members.has("actions"))
      return [{ name: "default", value: named }];
    const top = named
      ? [...named.members].map(([name, { value }]) => ({ name, value }))
      : [{ name: "default", value: whole }];
    return top.flatMap(({ name, value }) =>
      alternatives(value).flatMap((each) => {
        if (each.kind === "array") return each.items.map((item) => ({ name: "", value: item }));
        const isMap =
          each.kind === "object" &&
          !each.instanceOf &&
          !["name", "actions", "mixins", "handler"].some((key) => each.members.has(key));
        const inner = isMap
          ? [...each.members].map(([key, held]) => ({
              name: whole === each ? key : `${name}.${key}`,
              value: held.value,
            }))
          : [];
        // Functions in an ordinary exported object are helpers or handlers; only CommonJS exports factories so.
        const kept = inner.filter((held) => whole === each || held.value.kind !== "function");
        return [
          ...(each.kind === "object" && each.members.has("default") ? [] : [{ name, value: each }]),
          ...kept,
        ];
      }),
    );
  });
  return (Array.isArray(listed) ? listed : [{ name: "default", value: listed }]).map((each) => ({
    ...each,
    file,
  }));
}

/** Runs the functions around each `createService` that nothing has run, such as one in a `created` hook. */
function reachRegistrations(evaluator: Evaluator, file: ts.SourceFile): void {
  if (!/\b(?:createService|parseServiceSchema)\b/.test(file.text)) return;
  const entered = new Set<ts.Node>();
  const reach = (node: ts.Node) => {
    const holder = ts.findAncestor(node.parent, ts.isFunctionLike);
    if (!holder || entered.has(holder)) return;
    entered.add(holder);
    if (!evaluator.closures.has(holder)) reach(holder);
    const closure = evaluator.closures.get(holder);
    if (closure) evaluator.afresh(closure, () => enter(evaluator, closure, closure));
  };
  walk(file, (node) => {
    if (!ts.isCallExpression(node) || !ts.isPropertyAccessExpression(node.expression)) return;
    if (!/^(?:createService|parseServiceSchema)$/.test(node.expression.name.text)) return;
    if (!evaluator.registrations.some(({ site }) => site === node)) reach(node);
  });
}
