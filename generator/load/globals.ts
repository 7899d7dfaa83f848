import { absolute, isInPackage } from "../support/paths";
import { identifiersOf, isLibFile, libFolder, readLibFile, ts } from "./compiler";
import type { Outline } from "./outline";
import type { Project } from "./project";
import { walk } from "./syntax";
import type { Typings } from "./typings";

/** A library or a package of typings that the project gets without importing it, and the global names that it brings. */
interface Source {
  names: Set<string>;
  /** It adds to some module, which may change any type. */
  isAugmenting: boolean;
}

const browserLib = /^lib\.(?:dom|webworker|scripthost)\b/;

/** The same with and without the browser's typings. */
const everywhere = /^(?:console|(?:set|clear)(?:Timeout|Interval)|queueMicrotask|performance)$/;

const globalName =
  /^[ \t]*(?:declare (?:var|let|const|function|class|namespace|enum|type)|export as namespace|interface|namespace|var) ([\w$]+)/gm;

/**
 * Parsing and binding typings is most of a small run, and half of them are the browser's and those of test
 * runners. So a program starts without those, and gains each that its files turn out to name.
 */
export function programWithNeededGlobals(
  project: Project,
  typings: Typings,
  host: ts.CompilerHost,
  rootNames: string[],
): ts.Program {
  const { options, disk } = project;
  const libs = options.lib ?? [
    "lib.esnext.d.ts",
    "lib.dom.d.ts",
    "lib.dom.iterable.d.ts",
    "lib.dom.asynciterable.d.ts",
  ];
  const packages = ts.getAutomaticTypeDirectiveNames(options, host);
  const create = (hasBrowser: boolean, types: string[]): ts.Program => {
    const lib = libs.filter((name) => hasBrowser || !browserLib.test(name));
    const program = ts.createProgram({ rootNames, host, options: { ...options, lib, types } });
    return typings.findMerges(program) ? create(hasBrowser, types) : program;
  };

  const from = absolute(host.getCurrentDirectory(), "__inferred type names__.ts");
  const sources = new Map(
    packages
      .filter((name) => name !== "node")
      .map((name) => {
        const entry = ts.resolveTypeReferenceDirective(name, from, options, host)
          .resolvedTypeReferenceDirective?.resolvedFileName;
        return [
          name,
          sourceOf(
            entry === undefined ? "" : (disk.read(entry) ?? ""),
            entry !== undefined && !isInPackage(entry),
          ),
        ];
      }),
  );
  const always = packages.filter((name) => sources.get(name)?.isAugmenting ?? true);
  const lean = create(false, always);

  const browser = libs
    .filter((name) => browserLib.test(name))
    .map((name) => readLibFile(`${libFolder}/${name}`) ?? "");
  const named = new FreeNames(lean, typings);
  const hasBrowser = named.includeAny(sourceOf(browser.join("\n")).names);
  const needed = packages.filter(
    (name) => always.includes(name) || named.includeAny(sources.get(name)?.names ?? new Set()),
  );
  return hasBrowser || needed.length > always.length ? create(hasBrowser, needed) : lean;
}

function sourceOf(text: string, isOwn = false): Source {
  const isModule = /^(?:import|export) /m.test(text) && !/^declare global\b/m.test(text);
  const declared = isModule ? text.matchAll(/^export as namespace ([\w$]+)/gm) : text.matchAll(globalName);
  return {
    names: new Set([...declared].map(([, name = ""]) => name)),
    // What a script refers to may declare anything.
    isAugmenting:
      isOwn ||
      /^\s*declare module ["']/m.test(text) ||
      (!isModule && !/^export /m.test(text) && /<reference path/.test(text)),
  };
}

/** The names that a program's files use without declaring or importing them. */
class FreeNames {
  private readonly own: ts.SourceFile[] = [];
  private readonly packages: Text[] = [];
  private readonly platform: Text[] = [];

  constructor(program: ts.Program, typings: Typings) {
    for (const file of program.getSourceFiles()) {
      if (isPlatform(file)) this.platform.push(textOf(file, typings.outlineOf(file)));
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
    return this.packages.some((file) => {
      return types.some(
        (name) =>
          file.has(name) && !bringsName(file, name) && !this.platform.some((each) => bringsName(each, name)),
      );
    });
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

const isPlatform = ({ fileName }: { fileName: string }) =>
  isLibFile(fileName) || /\/(?:@types\/node|undici-types)\//.test(fileName);

function bringsName(file: Text, name: string): boolean {
  if (!file.has(name)) return false;
  const word = name.replaceAll("$", "\\$");
  const declared = `\\b(?:class|interface|type|enum|namespace|const|var|function|as|import) ${word}\\b`;
  const parameter = `\\b(?:infer |(?:type|interface|class|function) \\w+<[^=;{]*\\b)${word}\\b`;
  const isFree = new RegExp(`(?:[:<|&(=]|extends|typeof)\\s*${word}\\b(?!\\??:)`);

  return (
    new RegExp(`${declared}|${parameter}|\\bimport [^;"']*\\b${word}\\b`).test(file.text) ||
    (!isPlatform(file) && !isFree.test(file.text))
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
