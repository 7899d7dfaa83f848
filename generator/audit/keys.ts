import { saysSomething } from "../checker/says-something";
import { isErrorType } from "../checker/unresolved";
import { follow } from "../contracts/key-paths";
import type { Shape } from "../contracts/shape";
import { objectOf } from "../contracts/shape-builders";
import type { Value } from "../evaluate/value";
import { alternatives, isNullish, oneOrMany, own, textOf } from "../evaluate/value-queries";
import type { ts } from "../load/compiler";
import type { ActionDefinition, ListenerDefinition } from "../services/definitions";
import { didYouMean, listOf, nearest } from "../support/suggest";
import type { AuditContext } from "./context";
import { type Bag, findContextKeys } from "./context-keys";
import type { Finding } from "./findings";

type Definition = ActionDefinition | ListenerDefinition;

/** Why a path leads nowhere. */
interface Fault {
  isProven: boolean;
  why: string;
  mend: string;
}

/** Checks the paths in `cache.keys` and in `shardKey`, where a wrong one silently reads `undefined`. */
export class KeyPaths {
  private mentioned: Record<Bag, Set<string>> | undefined;

  constructor(private readonly context: AuditContext) {}

  check(definition: Definition): Finding[] {
    const { options, service, name } = definition;
    const cache = "key" in definition ? own(options, "cache") : undefined;
    const hasKeygen =
      !isNullish(own(cache, "keygen")) || this.context.callees.optionsAt(service.node).hasKeygen;
    const strategy = own(options, "strategy");
    const isSharded =
      !strategy ||
      /^shard$/i.test(textOf(strategy) ?? "") ||
      (strategy.kind === "external" && /\bShard$/.test(strategy.path));
    const judge = (value: Value | undefined, role: "cache" | "shard", outcome: string) =>
      oneOrMany(value)
        .flatMap(alternatives)
        .flatMap((each) => {
          const key = textOf(each);
          const fault = key ? this.faultOf(definition, key, role) : undefined;
          if (!fault) return [];
          const message = `The ${role} key "${key}" of ${name} ${fault.why}, so ${outcome}. ${fault.mend}`;
          return { isError: fault.isProven, code: `bad-${role}-key`, message, node: each.node };
        });
    return [
      ...(hasKeygen ? [] : judge(own(cache, "keys"), "cache", "calls that differ may share one entry")),
      ...(isSharded
        ? judge(own(own(options, "strategyOptions"), "shardKey"), "shard", "a node is picked at random")
        : []),
    ];
  }

  private faultOf(definition: Definition, key: string, role: "cache" | "shard"): Fault | undefined {
    const { project } = this.context.types;
    const sigil = /^[#@]?/.exec(key)?.[0] ?? "";
    const path = key
      .slice(sigil.length)
      .replace(/\[["']?([^\]"']*)["']?\]/g, ".$1")
      .split(".");
    if (sigil === "") return this.inParams(definition, [key]) && this.inParams(definition, path);
    if (sigil === "#") return this.inBag(definition, "meta", path, sigil);
    if (role === "cache" && project.hasMoleculer15(definition.service.node) !== false)
      return this.inBag(definition, "headers", path, sigil);
    // Where it is no header, it is a param, and JSON-LD has such: `@id`.
    if (
      this.isRead(definition, ["params", key]) ||
      this.shapesOf(definition).some((shape) => this.follow(shape, [key]).kind === "named")
    )
      return undefined;
    const why = `names a header, which ${role === "cache" ? "the cacher of Moleculer 0.14" : "the Shard strategy"} does not read`;
    return { isProven: true, why, mend: "Use a param, or a #meta field." };
  }

  private inParams(definition: Definition, path: string[]): Fault | undefined {
    const { uses, hooks } = this.context.callees.of(definition);
    const full = ["params", ...path];
    if (this.isRead(definition, full)) return undefined;
    const isHandedOn = Boolean(uses?.hasAbove(full, "passed") || hooks?.hasAbove(full, "passed"));
    const ends = this.shapesOf(definition).map((shape) => this.follow(shape, path));
    if (ends.some(({ kind }) => kind === "named")) return undefined;
    const [end] = ends
      .filter((each) => each.kind === "missing")
      .sort((left, right) => right.index - left.index);
    // One source may know the first steps, and leave what lies below them open.
    const reach = (end?.index ?? 0) + 1;
    if (
      path.length > reach &&
      this.shapesOf(definition).some((shape) => this.follow(shape, path.slice(0, reach)).kind === "named")
    )
      return undefined;
    if (!end && isHandedOn) return undefined;
    const index =
      end?.index ?? path.findIndex((_, length) => !this.isRead(definition, full.slice(0, length + 2)));
    const keys = [...(end?.keys ?? []), ...(uses?.keysOf(full.slice(0, index + 1)) ?? [])];
    if (index === 0 && end && path.length > 1 && this.isRead(definition, full.slice(0, 2))) return undefined;
    const { mend, isSlip } = suggest(path, index, keys, "");
    const why = end ? "is not among its params" : "is never read by its handler";
    return { isProven: isSlip || (end !== undefined && (!isHandedOn || end.keys.length === 0)), why, mend };
  }

  private inBag(definition: Definition, bag: Bag, path: string[], sigil: string): Fault | undefined {
    const { types, files, callees } = this.context;
    if (this.isRead(definition, [bag, ...path])) return undefined;
    this.mentioned ??= findContextKeys(types.checker, files);
    const isMentioned = this.mentioned[bag].has(path[0] ?? "");
    const end = this.typedEnd(definition, bag, path);
    if (end && end.kind !== "missing") return undefined;
    if (isMentioned && !end?.index) return undefined;
    const index = end?.index ?? 0;
    const near = [
      ...(end?.keys ?? []),
      ...(callees.of(definition).uses?.keysOf([bag, ...path.slice(0, index)]) ?? []),
    ];
    const own = suggest(path, index, near, sigil);
    const { mend, isSlip } =
      own.isSlip || index > 0 ? own : suggest(path, 0, [...near, ...this.mentioned[bag]], sigil);
    const why = end
      ? `is not in the type of its ${bag}`
      : `names a field of ${bag} that this project never sets or reads`;
    return { isProven: isSlip || end !== undefined, why, mend };
  }

  /** Where a path leads in the handler's own type for `meta` or `headers`, and in the open `Meta` interface. */
  private typedEnd({ handler, name, service }: Definition, bag: Bag, path: string[]) {
    const { types, inputs, catalog } = this.context;
    const declared = [
      types.memberType(inputs.annotations.firstParameterOf(handler)?.type, bag),
      ...(bag === "meta" ? catalog.foreign.meta : []),
    ];
    const ends = declared
      .filter((type): type is ts.Type => type !== undefined && saysSomething(types.checker, type))
      // Our Context's meta always has the `$` keys, which are no word of the project's on what else it holds.
      .filter(
        (type) =>
          !type.getProperty("$cache") || type.getProperties().some(({ name }) => !name.startsWith("$")),
      )
      .map((type, index) => {
        if (type.isUnion() || type.getStringIndexType() || isErrorType(type))
          return { kind: "open" as const };
        // Field by field: the whole may be a package's interface, which a shape would only name.
        const fields = type.getProperties().map((property) => ({
          name: property.name,
          shape: types.shapeOf(
            types.checker.getTypeOfSymbol(property),
            `The ${bag} of ${name}`,
            service.node,
            `${index} ${property.name}`,
          ),
        }));
        return this.follow(objectOf(fields), path);
      });
    const missing = ends.filter((end) => end.kind === "missing");
    const index = Math.max(...missing.map((end) => end.index));
    if (missing.length === 0 || missing.length < ends.length)
      return ends.find(({ kind }) => kind === "named");
    return {
      kind: "missing" as const,
      index,
      keys: missing.flatMap((end) => (end.index === index ? end.keys : [])),
    };
  }

  private shapesOf(definition: Definition): Shape[] {
    const { schema, declared } = this.context.callees.of(definition);
    return [schema?.accepts, declared].filter((shape) => shape !== undefined);
  }

  private follow(shape: Shape, path: string[]) {
    return follow(shape, path, this.context.types.declarations);
  }

  private isRead(definition: Definition, path: string[]): boolean {
    const { uses, hooks } = this.context.callees.of(definition);
    return Boolean(uses?.has(path) || hooks?.has(path));
  }
}

function suggest(path: string[], index: number, keys: string[], sigil: string) {
  const meant = nearest(path[index] ?? "", keys);
  const otherwise = keys.length > 0 ? `Use one of ${listOf(keys)}, or remove it.` : "Correct or remove it.";
  return {
    isSlip: meant !== undefined,
    mend: didYouMean(meant && sigil + path.with(index, meant).join("."), otherwise),
  };
}
