import { keyword } from "../contracts/shape-builders";
import type { Evaluator } from "../evaluate/evaluator";
import type { External, ObjectValue } from "../evaluate/value";
import { asObject, member, newObject } from "../evaluate/value-builders";
import { alternatives, own } from "../evaluate/value-queries";
import { ts } from "../load/compiler";
import { keyText, placeOf } from "../load/syntax";
import { packageNameOf } from "../support/paths";
import { knownMixin, knownVersions } from "./mixins";
import { gives, schemaAt } from "./mixins/schema";

/**
 * The schema of a package's mixin: by our own description of the package, else from its JavaScript, else from
 * its typings. Nothing where none of them tells.
 */
export function readPackageMixin(evaluator: Evaluator, mixin: External): ObjectValue | undefined {
  const described = knownMixin(mixin);
  if (!described) return fromCode(evaluator, mixin) ?? fromTypings(evaluator, mixin);

  const { project } = evaluator;
  const name = packageNameOf(mixin.module);
  const installed = project.versionOf(name, mixin.node.getSourceFile().fileName);
  const versions = knownVersions[name];
  const [, major, minor] = /^\D{0,2}(\d+)\.(\d+)/.exec(installed ?? "") ?? [];
  if (!versions || !major || versions.includes(major === "0" ? `0.${minor}` : major)) return described;

  const code = fromCode(evaluator, mixin);
  const actions = code?.gaps.length === 0 ? asObject(own(code, "actions") ?? newObject(mixin)) : undefined;
  const outcome = actions
    ? "Its actions were read from its code, but their types are those of"
    : "Its actions and their types are taken from";
  const message = `${name} ${installed} is not a version that gen-types knows. ${outcome} ${versions.at(-1)}, and may be wrong. Use ${versions.join(" or ")}, or check them by hand.`;
  project.warn("unknown-version", message, placeOf(mixin.node));
  if (!actions) return described;
  const known = asObject(own(described, "actions") ?? newObject(mixin)).members;
  const present = newObject(
    mixin,
    [...actions.members].map(([key, action]) => [key, known.get(key) ?? action]),
  );
  return newObject(mixin, [...described.members, ["actions", member({ ...present, gaps: actions.gaps })]]);
}

function fromCode(evaluator: Evaluator, mixin: External): ObjectValue | undefined {
  const value = evaluator.packages.implementationOf(mixin);
  return alternatives(value).every(({ kind }) => kind === "object") ? asObject(value) : undefined;
}

/** A type that lists every member of the schema, and every action by name. */
function fromTypings(evaluator: Evaluator, mixin: External): ObjectValue | undefined {
  const membersOf = (type: ts.TypeNode | undefined) => {
    const members =
      type && ts.isTypeLiteralNode(type)
        ? type.members.map((each) => [keyText(each.name), each] as const)
        : undefined;
    return members?.every(([key]) => key !== undefined) ? new Map(members) : undefined;
  };
  const schema = membersOf(evaluator.packages.declaredType(mixin));
  if (!schema || schema.has("mixins") || schema.has("merged")) return undefined;
  const declared = schema.get("actions");
  const actions = declared ? membersOf((declared as ts.PropertySignature).type) : new Map<string, never>();
  const untyped = { handler: gives(() => keyword("unknown")) };
  return (
    actions &&
    schemaAt(mixin, { actions: Object.fromEntries([...actions.keys()].map((key) => [key, untyped])) })
  );
}
