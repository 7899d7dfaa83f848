import { existsSync, readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { isRecord } from "../../validators/fastest/rule";

type Options = Record<string, unknown>;

/** Runs a broker config, as moleculer-runner does: it exports options, or a function that returns them. */
export async function loadConfig(file: string): Promise<Options> {
  if (!existsSync(file)) throw new Error("there is no such file");
  let content = await loadModule(file);
  // Twice: importing a compiled ES module wraps its default export in another.
  for (let level = 0; level < 2; level++) if (isRecord(content) && content.default) content = content.default;
  const options = await (typeof content === "function" ? content() : content);
  if (!isRecord(options)) throw new Error("it exports no broker options");
  return options;
}

async function loadModule(file: string): Promise<unknown> {
  if (file.endsWith(".json")) return parseJson(readFileSync(file, "utf8"));
  if (!/\.[cm]?ts$/.test(file)) return import(pathToFileURL(file).href);
  // A loader that the user preloads knows more than ours: path aliases, for one.
  if (!require.extensions[".ts"]) await compileOnRequire();
  return require(file);
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text.replace(/^\ufeff/, ""));
  } catch {
    // The parser's own message quotes the text, which may be a password.
    throw new Error("it is not valid JSON");
  }
}

async function compileOnRequire(): Promise<void> {
  const { ts } = await import("ts-morph");
  const compilerOptions = {
    module: ts.ModuleKind.CommonJS,
    target: ts.ScriptTarget.ES2022,
    esModuleInterop: true,
  };
  for (const extension of [".ts", ".cts", ".mts"]) {
    require.extensions[extension] = (module, file) => {
      const { outputText } = ts.transpileModule(readFileSync(file, "utf8"), { compilerOptions });
      const load = module.require.bind(module);
      // Under Node's ESM rules, `./env.js` is how a TypeScript file names `./env.ts`.
      module.require = (id: string) => {
        const source = id.replace(/^(\..*\.[cm]?)js$/, "$1ts");
        return load(source !== id && existsSync(new URL(source, pathToFileURL(file))) ? source : id);
      };
      (module as unknown as { _compile(code: string, file: string, format: string): void })._compile(
        outputText,
        file,
        "commonjs",
      );
    };
  }
}
