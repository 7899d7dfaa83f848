import { globSync } from "tinyglobby";
import { ts } from "../load/compiler";
import { realPathOf } from "../load/disk";
import type { Project } from "../load/project";
import type { Settings } from "../load/settings";
import { placeAt, walk } from "../load/syntax";
import { findingCodes, isAuditCode } from "../support/codes";
import type { Diagnostic, Place } from "../support/diagnostics";
import { didYouMean, nearest } from "../support/suggest";

interface Comment {
  place: Place;
  codes: string[];
  hasReason: boolean;
  /** The line below it and below any further comments, to the end of a call that begins there. */
  lines: [first: number, last: number];
  used: Set<string>;
}

const marker = /^([ \t]*)\/\/[ \t]*gen-types-ignore\b([^:\r\n]*)(?::(.*))?/gm;

/** What a team has chosen not to be told: by `ignore` in the settings, and by comments in the source. */
export class Ignores {
  private readonly comments = new Map<string, Comment[]>();
  private readonly rules: { code: string; files: Set<string> | undefined }[];

  constructor(
    private readonly project: Project,
    rules: Settings["ignore"] = [],
  ) {
    this.rules = rules.map(({ code, globs, folder }) => ({
      code,
      files:
        globs &&
        new Set(
          globSync(globs, { cwd: folder, absolute: true, ignore: ["**/node_modules/**"] }).map(realPathOf),
        ),
    }));
  }

  filter<Each extends Diagnostic>(diagnostics: Each[]): Each[] {
    return diagnostics.filter(({ code, place }) => {
      const comment =
        place &&
        this.commentsIn(place.file).find(
          ({ codes, hasReason, lines: [first, last] }) =>
            hasReason && codes.includes(code) && place.line >= first && place.line <= last,
        );
      comment?.used.add(code);
      return (
        !comment &&
        !this.rules.some((rule) => rule.code === code && (!rule.files || rule.files.has(place?.file ?? "")))
      );
    });
  }

  /** Warnings of the comments that have silenced nothing so far. Those for the generator's codes are its own matter. */
  unusedIn(files: ts.SourceFile[]): Diagnostic[] {
    return files
      .flatMap(({ fileName }) => this.commentsIn(fileName))
      .flatMap(({ place, codes, hasReason, used }) => {
        const stray = codes.find((code) => !Object.hasOwn(findingCodes, code));
        const idle = codes.find((code) => isAuditCode(code) && !used.has(code));
        const message =
          codes.length === 0 || !hasReason
            ? "This comment silences nothing without a code and a reason. Write: // gen-types-ignore <code>: reason"
            : stray
              ? `No finding has the code "${stray}". ${didYouMean(nearest(stray, Object.keys(findingCodes)), "Copy it from the finding.")}`
              : idle && `The line below has no ${idle} to silence. Remove the comment.`;
        return message ? { severity: "warning" as const, code: "unused-ignore", message, place } : [];
      });
  }

  private commentsIn(path: string): Comment[] {
    const file = this.project.files.get(path);
    const comments =
      this.comments.get(path) ?? (file?.text.includes("gen-types-ignore") ? readComments(file) : []);
    this.comments.set(path, comments);
    return comments;
  }
}

function readComments(file: ts.SourceFile): Comment[] {
  return [...file.text.matchAll(marker)].flatMap(
    ({ 1: indent = "", 2: codes = "", 3: reason = "", index }) => {
      const at = index + indent.length;
      let below: ts.Node | undefined;
      let isText = false;
      walk(file, (node) => {
        if (node.end <= at) return false;
        isText ||= (ts.isStringLiteralLike(node) || ts.isTemplateLiteralToken(node)) && node.getStart() < at;
        if (node !== file && node.getStart() > at) below ??= node;
        return !below;
      });
      if (isText || !below) return [];
      const lineAt = (position: number) => placeAt(file, position).line;
      const first = lineAt(below.getStart());
      let last = first;
      walk(below, (node) => {
        const isPlainCall =
          ts.isCallExpression(node) &&
          !node.arguments.some((each) => ts.isFunctionLike(each) || /\bactions\s*:/.test(each.getText()));
        if (isPlainCall && lineAt(node.getStart()) === first) last = Math.max(last, lineAt(node.end));
      });
      const list = codes.split(/[\s,]+/).filter(Boolean);
      return {
        place: placeAt(file, at),
        codes: list,
        hasReason: reason.trim() !== "",
        lines: [first, last] as [number, number],
        used: new Set<string>(),
      };
    },
  );
}
