import { toPlain } from "../../evaluate/to-plain";
import { warnUnreadable } from "../../evaluate/unreadable";
import type { Value } from "../../evaluate/value";
import { asObject } from "../../evaluate/value-builders";
import { alternatives, isExactly, isNullish, own } from "../../evaluate/value-queries";
import type { BuiltinHost } from "../builtin";

/** The argument of @moleculer/database's factory. What cannot be read counts as its default, with a warning. */
export class DatabaseOptions {
  private readonly unread = new Set<Value>();

  constructor(private readonly given: Value | undefined) {}

  get(...path: string[]): Value | undefined {
    let value = this.given;
    for (const key of path) {
      const inner = own(value, key);
      for (const gap of value && !inner ? asObject(value).gaps : []) this.unread.add(gap);
      value = inner;
    }
    return value;
  }

  /** Whether it is surely `false`: what a condition turns off may still be there. */
  isOff(...path: string[]): boolean {
    const value = this.get(...path);
    const options = value ? alternatives(value) : [];
    for (const each of options)
      if (each.kind === "unknown" || each.kind === "external") this.unread.add(each);
    return options.length > 0 && options.every((each) => isExactly(each, false));
  }

  /** As plain data; `otherwise` where it is absent or `undefined`. */
  plain(path: string[], otherwise: unknown): unknown {
    const value = this.get(...path);
    return value && !isExactly(value, undefined) ? toPlain(value) : otherwise;
  }

  /** Whether an option that names a way of sending, or turns sending off, may be on. */
  sends(...path: string[]): boolean {
    const value = this.get(...path);
    return isExactly(value, undefined) || !(isNullish(value) || isExactly(value, false));
  }

  warnOfUnread({ warn, fullName }: BuiltinHost): void {
    for (const value of this.unread) {
      warnUnreadable(warn, value, {
        code: "unreadable-options",
        subject: `An option of the database mixin of ${fullName}`,
        outcome: "its default is assumed",
        mend: "Write it as a constant",
      });
    }
  }
}
