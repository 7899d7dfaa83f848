import { listOf } from "../support/suggest";
import { awakened } from "./header";

/** The text of each top-level declaration of a generated file, by name, without comments. */
function declarationsIn(text: string): Map<string, string> {
  const bare = awakened(text)
    .replaceAll("\r\n", "\n")
    .replace(/^ *(?:\/\*\*[\s\S]*?\*\/|\/\/.*)\n/gm, "");
  const statements = bare.split(/^(?=(?:import|export|declare|type) )/m);
  return new Map(statements.map((each) => [/^export \w+ ([\w$]+)/.exec(each)?.[1] ?? "", each]));
}

/** The members of a block whose keys are indented by `depth`. */
function membersOf(block: string | undefined, depth: number): [key: string, text: string][] {
  const member = new RegExp(`^ {${depth}}(?:"(.*?)"|([\\w$]+)): (.*(?:\\n {${depth}}[ }\\])].*)*)`, "gm");
  return [...(block ?? "").matchAll(member)].map(([, quoted, bare, text = ""]) => [
    quoted ?? bare ?? "",
    text,
  ]);
}

/**
 * The contracts in a generated file, read from its layout so that no compiler is needed. Each comes
 * with a function that gives all the text that it depends on.
 */
export function contractsIn(
  text: string,
): Record<"actions" | "events" | "channels", Map<string, () => string>> {
  const declarations = declarationsIn(text);
  const checks = new Map(membersOf(declarations.get("ParamChecks"), 2));
  const withTypes = (own: string) => () => {
    const parts = new Set([own]);
    for (const part of parts)
      for (const [name] of part.matchAll(/(?<![\w$"])[A-Z][\w$]*(?![\w$"]|\??:)/g))
        parts.add(declarations.get(name) ?? "");
    return [...parts].join("").replace(/[\s;]+/g, "");
  };
  const actions = membersOf(declarations.get("ActionsMapping"), 2).flatMap(([prefix, block]) =>
    membersOf(block, 4).map(([key, own]) => {
      const name = prefix === "" ? key : `${prefix}.${key}`;
      return [name, withTypes(own + (checks.get(name) ?? ""))] as const;
    }),
  );
  const payloadsIn = (mapping: string) =>
    new Map(membersOf(declarations.get(mapping), 2).map(([name, own]) => [name, withTypes(own)]));
  return {
    actions: new Map(actions),
    events: payloadsIn("EventsMapping"),
    channels: payloadsIn("ChannelsMapping"),
  };
}

/** How the contracts of two generated files differ: `changed: users.get; new: event user.created`. */
export function describeStale(existing: string, current: string): string | undefined {
  const [before, after] = [existing, current].map((text) => {
    const { actions, events, channels } = contractsIn(text);
    const labelled = (label: string, list: typeof events) =>
      [...list].map(([name, read]) => [`${label} ${name}`, read] as const);
    return new Map([...actions, ...labelled("event", events), ...labelled("channel", channels)]);
  }) as [Map<string, () => string>, Map<string, () => string>];
  const kinds = {
    changed: [...after].flatMap(([name, read]) =>
      before.has(name) && before.get(name)?.() !== read() ? name : [],
    ),
    new: [...after.keys()].filter((name) => !before.has(name)),
    gone: [...before.keys()].filter((name) => !after.has(name)),
  };
  const parts = Object.entries(kinds).flatMap(([kind, names]) =>
    names.length > 0 ? `${kind}: ${listOf(names, 12)}` : [],
  );
  return parts.join("; ") || undefined;
}
