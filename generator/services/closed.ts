import type { External } from "../evaluate/value";
import type { Settings } from "../load/settings";
import { isFromPackage } from "../load/syntax";
import type { Warn } from "../support/diagnostics";
import { isInPackage, packageNameOf } from "../support/paths";
import { nearest } from "../support/suggest";
import type { MergedSchema } from "./merge";

type Gap = MergedSchema["gaps"][number];

/** The `closed` setting: a user's word that what could not be read adds no action. */
export class ClosedList {
  private readonly known = new Set<string>();

  constructor(private readonly entries: Settings["closed"]) {}

  /** The gaps that still leave a service open. One in a package's code is blamed on the mixin that brought it. */
  remainingGaps(service: string, { gaps, mixins }: MergedSchema): Gap[] {
    const imported = mixins.filter(
      (mixin): mixin is External => mixin.kind === "external" && !isFromPackage(mixin.node),
    );
    const packageOf = ({ module }: External) => packageNameOf(module);
    for (const name of [service, ...imported.map(packageOf)]) this.known.add(name);
    return gaps
      .map((gap): Gap => {
        const { fileName } = gap.value.node.getSourceFile();
        const mixin =
          isInPackage(fileName) &&
          (imported.find((each) => fileName.includes(`/node_modules/${packageOf(each)}/`)) ?? imported[0]);
        return mixin ? { value: mixin, part: gap.part === "events" ? "events" : "mixin" } : gap;
      })
      .filter(({ value, part }) => {
        const names = value.kind === "external" ? [service, packageOf(value)] : [service];
        for (const name of names) this.known.add(name);
        return part === "events" || !this.entries.some(({ name }) => names.includes(name));
      });
  }

  /** Warns of an entry that looks like a slip for a known name. Any other may be meant for another run's inputs. */
  warnOfSlips(warn: Warn): void {
    for (const { name, place } of this.entries) {
      const meant = this.known.has(name) ? undefined : nearest(name, this.known);
      if (meant)
        warn(
          "bad-settings",
          `"${name}" under "closed" is no service, and no package that a mixin comes from. Did you mean "${meant}"?`,
          place,
        );
    }
  }
}
