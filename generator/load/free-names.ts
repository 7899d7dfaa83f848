import { isInPackage } from "../support/paths";
import { identifiersOf, isLibFile, isPlatformFile, ts } from "./compiler";
import type { Outline } from "./outline";
import { walk } from "./syntax";
import type { Typings } from "./typings";

/** The same with and without the browser's typings. */
const everywhere = /^(?:console|(?:set|clear)(?:Timeout|Interval)|queueMicrotask|performance)$/;

/** The names that a program's files use without declaring or importing them. */
export class FreeNames {
  private readonly own: ts.SourceFile[] = [];
  private readonly packages: Text[] = [];
  private readonly platform: Text[] = [];

  constructor(program: ts.Program, typings: Typings) {
    for (const file of program.getSourceFiles()) {
      if (isPlatformFile(file.fileName)) this.platform.push(textOf(file, typings.outlineOf(file)));
      else if (isInPackage(file.fileName)) this.packages.push(textOf(file, typings.outlineOf(file)));
      else this.own.push(file);
    }
  }

  includeAny(names: Set<string>): boolean {
    const hasNode = this.platform.some(({ fileName }) => !isLibFile(fileName));
    const isWanted = (name: string) => names.has(name) && !(hasNode && everywhere.test(name));
    const isNeededIn = (file: ts.SourceFile) =>
      [...identifiersOf(file).keys()].some(
        (name) => isWanted(name) && isFreeIn(file, name) && !this.isOfLanguage(name),
      );
    if (this.own.some(isNeededIn)) return true;
    const types = [...names].filter((name) => /^[A-Z]/.test(name));
    return this.packages.some((file) =>
      types.some(
        (name) =>
          file.has(name) && !bringsName(file, name) && !this.platform.some((each) => bringsName(each, name)),
      ),
    );
  }

  private isOfLanguage(name: string): boolean {
    return this.platform.some((file) => isLibFile(file.fileName) && bringsName(file, name));
  }
}

/** Typings as text, since they may not be parsed. */
interface Text {
  fileName: string;
  text: string;
  /** Whether it holds a name that begins with a capital; a parsed file knows of any name. */
  has(name: string): boolean;
}

function textOf(file: ts.SourceFile, outline: Outline | undefined): Text {
  const { fileName, text } = file;
  if (!outline) return { fileName, text, has: (name) => identifiersOf(file).has(name) };
  return { fileName, text: outline.code, has: (name) => outline.typeNames.has(name) };
}

function bringsName(file: Text, name: string): boolean {
  if (!file.has(name)) return false;
  const word = name.replaceAll("$", "\\$");
  const declared = `\\b(?:class|interface|type|enum|namespace|const|var|function|as|import) ${word}\\b`;
  const parameter = `\\b(?:infer |(?:type|interface|class|function) \\w+<[^=;{]*\\b)${word}\\b`;
  const isFree = new RegExp(`(?:[:<|&(=]|extends|typeof)\\s*${word}\\b(?!\\??:)`);

  return (
    new RegExp(`${declared}|${parameter}|\\bimport [^;"']*\\b${word}\\b`).test(file.text) ||
    (!isPlatformFile(file.fileName) && !isFree.test(file.text))
  );
}

/** Goes straight to each place where the name is written: a walk over every file costs as much as half its parse. */
function isFreeIn(file: ts.SourceFile, name: string): boolean {
  const word = new RegExp(`(?<![\\w$])${name.replaceAll("$", "\\$")}(?![\\w$])`, "g");
  let isUsed = false;
  for (const { index } of file.text.matchAll(word)) {
    const node = identifierAt(file, index);
    if (!node) continue;
    const { parent } = node;
    const { name, propertyName } = parent as ts.BindingElement;
    const isName = name === node && !ts.isShorthandPropertyAssignment(parent);
    const isKey = [
      ts.isPropertyAccessExpression,
      ts.isObjectLiteralElement,
      ts.isClassElement,
      ts.isTypeElement,
    ].some((is) => is(parent));
    if (isName && !isKey) return false;
    isUsed ||= !isName && propertyName !== node && !(ts.isQualifiedName(parent) && parent.right === node);
  }
  return isUsed;
}

function identifierAt(file: ts.SourceFile, position: number): ts.Node | undefined {
  let found: ts.Node | undefined;
  walk(file, (node) => {
    if (position < node.pos || position >= node.end) return false;
    if (ts.isIdentifier(node) && node.getStart(file) === position) found = node;
    return true;
  });
  return found;
}
