import { isAscii } from "node:buffer";
import { createHash } from "node:crypto";
import { closeSync, openSync, readFileSync, readSync, statSync } from "node:fs";
import Module from "node:module";
import { dirname, join } from "node:path";
import { Script } from "node:vm";
import { kindOf } from "../load/disk";
import { cacheFolderFor } from "../session/cache";
import { writeAtomically } from "./output";

type Loader = (module: Module, file: string) => void;

const compilerFile = /[\\/](?:typescript|ts-morph|ts-morph-common)\.js$/;

/**
 * Keeps V8's bytecode for the compiler, of which there are ten megabytes to parse at each start. It is saved at the
 * end of a run, so that it holds the functions that a run needs. Node 22 has such a cache, but not Node 20.
 */
export function cacheCompilerCode(mayWrite: boolean): void {
  const loaders = (Module as unknown as { _extensions: { ".js": Loader } })._extensions;
  const load = loaders[".js"];
  loaders[".js"] = (module, file) => {
    if (!compilerFile.test(file) || !/ts-morph/.test(file)) return load(module, file);
    const { size, mtimeMs } = statSync(file);
    const key = [file, size, mtimeMs, process.version, process.arch].join();
    const cache = join(
      cacheFolderFor(file.replace(/[\\/]node_modules[\\/].*/, "")),
      `${createHash("sha1").update(key).digest("hex")}.v8`,
    );
    const cachedData = kindOf(cache) === "file" ? readQuietly(cache) : undefined;
    const script = new Script(readWrapped(file, size), { filename: file, cachedData });
    if (mayWrite && (!cachedData || script.cachedDataRejected))
      process.once("exit", () => {
        try {
          writeAtomically(cache, script.createCachedData());
        } catch {
          // The next run is slower, and no less right.
        }
      });
    script
      .runInThisContext()
      .call(module.exports, module.exports, Module.createRequire(file), module, file, dirname(file));
  };
}

/** A module's source inside its function, read into place: each copy of so long a text costs time and memory. */
function readWrapped(file: string, size: number): string {
  const [head = "", tail = ""] = Module.wrap("\0").split("\0");
  const bytes = Buffer.alloc(head.length + size + tail.length);
  const descriptor = openSync(file, "r");
  try {
    for (let done = 0, read = 1; done < size && read > 0; done += read)
      read = readSync(descriptor, bytes, head.length + done, size - done, done);
  } finally {
    closeSync(descriptor);
  }
  bytes.write(head);
  bytes.write(tail, head.length + size);
  return bytes.toString(isAscii(bytes) ? "latin1" : "utf8");
}

function readQuietly(file: string): Buffer | undefined {
  try {
    return readFileSync(file);
  } catch {
    return undefined;
  }
}
