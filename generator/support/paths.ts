import path from "node:path";

export function withSlashes(file: string): string {
  return file.replaceAll("\\", "/");
}

/** An absolute path as the compiler spells it. Either separator is accepted on every system. */
export function absolute(base: string, file: string): string {
  return withSlashes(path.resolve(base, withSlashes(file)));
}

export function isInside(folder: string, file: string): boolean {
  return file.startsWith(folder.endsWith("/") ? folder : `${folder}/`);
}

export function isInPackage(file: string): boolean {
  return file.includes("/node_modules/");
}

export function isTypeScript(file: string): boolean {
  return /\.[cm]?tsx?$/.test(file);
}

export function isDeclaration(file: string): boolean {
  return /\.d\.[cm]?ts$/.test(file);
}

/** `folder` and each folder above it, nearest first. */
export function* ancestors(folder: string): Generator<string> {
  for (let current = folder; ; current = path.dirname(current)) {
    yield current;
    if (path.dirname(current) === current) return;
  }
}

/** The way from one file to another, as an import spells it: `./services/users.service.ts`. */
export function relativePath(fromFile: string, toFile: string, system: path.PlatformPath = path): string {
  const way = withSlashes(system.relative(system.dirname(fromFile), toFile));
  return way.startsWith("../") ? way : `./${way}`;
}

/** Ends in the run-time extension, the one spelling that node10, node16 and bundler resolution all accept. */
export function importSpecifier(fromFile: string, toFile: string, system: path.PlatformPath = path): string {
  return relativePath(fromFile, toFile, system).replace(/(?:\.d)?\.([cm]?)[jt]sx?$/, ".$1js");
}

/** `@scope/name/deep/file` gives `@scope/name`. */
export function packageNameOf(specifier: string): string {
  return specifier.split("/", specifier.startsWith("@") ? 2 : 1).join("/");
}

/** The installed package that a file lies in, if any. */
export function packageHolding(file: string): string | undefined {
  return isInPackage(file) ? packageNameOf(file.replace(/.*\/node_modules\//, "")) : undefined;
}

/** The deepest folder that is, or holds, each of the folders. */
export function commonFolder([first = "/", ...others]: string[]): string {
  const holdsAll = (folder: string) => others.every((each) => each === folder || isInside(folder, each));
  return [...ancestors(first)].find(holdsAll) ?? first;
}
