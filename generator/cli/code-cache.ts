import { createHash } from "node:crypto";
import { readFileSync, statSync } from "node:fs";
import Module from "node:module";
import { dirname, join } from "node:path";
import { Script } from "node:vm";
import { kindOf } from "../load/disk";
import { cacheFolderFor } from "../session/cache";
import { writeAtomically } from "./output";

interface Loading {
  exports: unknown;
  _compile(source: string, file: string): unknown;
}

const compilerFile = /[\\/](?:typescript|ts-morph|ts-morph-common)\.js$/;

/**
 * Keeps V8's bytecode for the compiler, of which there are ten megabytes to parse at each start. It is saved at the
 * end of a run, so that it holds the functions that a run needs. Node 22 has such a cache, but not Node 20.
 */
export function cacheCompilerCode(mayWrite: boolean): void {
  const loading = Module.prototype as unknown as Loading;
  const compile = loading._compile;
  loading._compile = function (source, file) {
    if (!compilerFile.test(file) || !/ts-morph/.test(file)) return compile.call(this, source, file);
    const key = [file, source.length, statSync(file).mtimeMs, process.version, process.arch].join();
    const cache = join(
      cacheFolderFor(file.replace(/[\\/]node_modules[\\/].*/, "")),
      `${createHash("sha1").update(key).digest("hex")}.v8`,
    );
    const cachedData = kindOf(cache) === "file" ? readQuietly(cache) : undefined;
    const script = new Script(Module.wrap(source), { filename: file, cachedData });
    if (mayWrite && (!cachedData || script.cachedDataRejected))
      process.once("exit", () => {
        try {
          writeAtomically(cache, script.createCachedData());
        } catch {
          // The next run is slower, and no less right.
        }
      });
    return script
      .runInThisContext()
      .call(this.exports, this.exports, Module.createRequire(file), this, file, dirname(file));
  };
}

function readQuietly(file: string): Buffer | undefined {
  try {
    return readFileSync(file);
  } catch {
    return undefined;
  }
}
