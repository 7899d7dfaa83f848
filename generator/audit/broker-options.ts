import { dirname } from "node:path";
import type { Evaluator } from "../evaluate/evaluator";
import { evaluate } from "../evaluate/language/expressions";
import { readMember } from "../evaluate/language/members";
import { toPlain } from "../evaluate/to-plain";
import type { Value } from "../evaluate/value";
import { primitive } from "../evaluate/value-builders";
import { alternatives, isExactly, isNullish, own, textOf } from "../evaluate/value-queries";
import { ts } from "../load/compiler";
import { walk } from "../load/syntax";
import { absolute, ancestors } from "../support/paths";

/** The options of a broker that decide what works at run time. */
export interface BrokerOptions {
  /** None of the brokers checks a schema under `params`. */
  skipsValidation: boolean;
  /** They differ in whether they do, or in the validator's defaults. */
  isDisputed: boolean;
  /** fastest-validator's `defaults`, as plain data. */
  ruleDefaults: unknown;
  /** The cacher builds keys with a function of the project's own. */
  hasKeygen: boolean;
  /** `$node` may have further actions. */
  extendsNodeService: boolean;
}

const configNames = ["ts", "js", "mjs", "cjs", "mts", "cts"].map((ending) => `moleculer.config.${ending}`);

/** Gives the options for a file's services: those in the nearest moleculer.config and in any `new ServiceBroker`. */
export function readBrokerOptions(
  evaluator: Evaluator,
  files: ts.SourceFile[],
): (node: ts.Node) => BrokerOptions {
  const { project } = evaluator;
  const constructed: Value[] = [];
  for (const file of files.filter(({ text }) => /new [\w.]*ServiceBroker\b/.test(text))) {
    walk(file, (node) => {
      const given =
        ts.isNewExpression(node) && /\bServiceBroker$/.test(node.expression.getText()) && node.arguments?.[0];
      if (!given) return;
      const scope = evaluator.modules.scopeOf(file);
      const options = evaluator.afresh({ node, scope }, () => evaluate(evaluator, given, scope));
      // Options that cannot be read are most likely those of the config.
      if (options.kind === "object" && (options.gaps.length === 0 || options.members.has("validator")))
        constructed.push(options);
    });
  }
  const configAbove = (folder: string): Value[] => {
    const path = [...ancestors(folder)]
      .flatMap((each) => configNames.map((name) => absolute(each, name)))
      .find((candidate) => project.disk.kind(candidate) === "file");
    const file = path === undefined ? undefined : project.sourceFile(path);
    if (!file) return [];
    const origin = { node: file, scope: undefined };
    const read = () => {
      const whole = evaluator.modules.valueOf(file);
      return whole.kind === "namespace" ? readMember(evaluator, whole, "default", origin) : whole;
    };
    return [evaluator.afresh(origin, read)];
  };
  const byFolder = new Map<string, BrokerOptions>();
  return (node) => {
    const folder = dirname(node.getSourceFile().fileName);
    const options = byFolder.get(folder) ?? summarize([...configAbove(folder), ...constructed]);
    byFolder.set(folder, options);
    return options;
  };
}

function summarize(configs: Value[]): BrokerOptions {
  const option = (name: string) =>
    configs.flatMap((config) => {
      const value = own(config, name);
      return value ? alternatives(value) : [];
    });
  // Either `{ type, options }`, or an instance that was given the options.
  const settingsOf = (value: Value) => (value.kind === "external" ? value.args?.[0] : own(value, "options"));
  const validators = configs.flatMap((config) =>
    alternatives(own(config, "validator") ?? primitive(true, config)),
  );
  const defaults = validators
    .map((each) => own(settingsOf(each), "defaults"))
    .map((each) => each && toPlain(each));
  const isOff = (validator: Value) =>
    isExactly(validator, false) ||
    isExactly(validator, null) ||
    (textOf(own(settingsOf(validator), "paramName")) ?? "params") !== "params";
  return {
    skipsValidation: validators.length > 0 && validators.every(isOff),
    isDisputed:
      new Set(validators.map((each, index) => JSON.stringify([isOff(each), defaults[index]]))).size > 1,
    ruleDefaults: defaults.find(Boolean),
    hasKeygen: option("cacher").some((each) => !isNullish(own(settingsOf(each), "keygen"))),
    extendsNodeService: option("internalServices").some((each) => own(each, "$node") !== undefined),
  };
}
