import { absolute, isInPackage } from "../support/paths";
import { libFolder, readLibFile, ts } from "./compiler";
import { FreeNames } from "./free-names";
import type { Project } from "./project";
import type { Typings } from "./typings";

/** A library or a package of typings that the project gets without importing it, and the global names that it brings. */
interface Source {
  names: Set<string>;
  /** It adds to some module, which may change any type. */
  isAugmenting: boolean;
}

const browserLib = /^lib\.(?:dom|webworker|scripthost)\b/;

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
