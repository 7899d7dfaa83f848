import { compareText } from "../support/compare";
import type { FileNaming } from "./names";
import type { Naming } from "./type-text";

/** Type text that is written several times, with other declared names in it each time. */
export interface Use {
  /** Uses share a template only within a family, after which it is named. */
  family: string;
  print(naming: Naming): string;
}

/** Stands for a name while texts are compared. No printed type holds a control character. */
const hole = (index: number) => `\u0001${index}\u0002`;

/**
 * Writes each repeated text once, as a generic alias: a mixin's action is the same in every service, but for
 * its entity. `textOf` gives what stands in a use's place, or nothing where it is better written out.
 */
export function templatesFor(
  uses: Use[],
  naming: FileNaming,
): { aliases: string[]; textOf(use: Use): string | undefined } {
  const groups = new Map<string, { use: Use; names: string[] }[]>();
  for (const use of uses) {
    const names: string[] = [];
    const reference = (id: string) => {
      const name = naming.reference(id);
      return hole(names.includes(name) ? names.indexOf(name) : names.push(name) - 1);
    };
    const key = JSON.stringify([use.family, use.print({ ...naming, reference })]);
    groups.set(key, [...(groups.get(key) ?? []), { use, names }]);
  }

  const texts = new Map<Use, string>();
  const aliases = [...groups.values()].flatMap((group) => {
    const [first] = group;
    if (!first || group.length < 2 || !first.use.print(naming).includes("\n")) return [];
    const varying = [...first.names.keys()].filter((index) =>
      group.some(({ names }) => names[index] !== first.names[index]),
    );
    const parameters = new Map<string | undefined, string>();
    for (const index of varying) {
      const wish = commonEnding(group.map(({ names }) => names[index] ?? "")) || "Type";
      let name = wish;
      for (let rank = 2; naming.isTaken(name) || [...parameters.values()].includes(name); rank++)
        name = `${wish}${rank}`;
      parameters.set(first.names[index], name);
    }
    const alias = naming.claim(first.use.family);
    const withArguments = (list: (string | undefined)[]) =>
      list.length > 0 ? `${alias}<${list.join(", ")}>` : alias;
    for (const { use, names } of group) texts.set(use, withArguments(varying.map((index) => names[index])));
    const body = first.use.print({
      ...naming,
      reference: (id) => parameters.get(naming.reference(id)) ?? naming.reference(id),
    });
    return `export type ${withArguments([...parameters.values()])} = ${body};`;
  });
  return { aliases: aliases.sort(compareText), textOf: (use) => texts.get(use) };
}

/** `PostsEntity` and `UserTagsEntity` give `Entity`. */
function commonEnding([first = "", ...others]: string[]): string {
  const words = first.split(/(?=[A-Z])/);
  const endings = words.map((_, index) => words.slice(index).join(""));
  return endings.find((ending) => others.every((name) => name.endsWith(ending))) ?? "";
}
