import { isAtLeast } from "../support/version";
import { ts } from "./compiler";

/** The flags that `strict` turns on. */
const strictFlags = [
  "strictNullChecks",
  "noImplicitAny",
  "noImplicitThis",
  "strictBindCallApply",
  "strictFunctionTypes",
  "strictBuiltinIteratorReturn",
  "useUnknownInCatchVariables",
] as const;

export type Strictness = Record<(typeof strictFlags)[number], boolean>;

/** Each flag as the tsconfig states it. One that leaves `strict` out was most likely written before that was the default. */
export function strictnessOf(own: ts.CompilerOptions): Strictness {
  return Object.fromEntries(
    strictFlags.map((flag) => [flag, own[flag] ?? own.strict ?? false]),
  ) as Strictness;
}

/** Whether the project's own compiler keeps `null` and `undefined`. `strict` is the default from TypeScript 6. */
export function hasStrictNulls(own: ts.CompilerOptions, compilerVersion = "5"): boolean {
  return own.strictNullChecks ?? own.strict ?? isAtLeast(compilerVersion, 6) ?? false;
}

/** The project's options as they were meant, with what reading types needs on top. */
export function readingOptions(
  own: ts.CompilerOptions,
  hasTypeScript: boolean,
  strictness: Strictness,
): ts.CompilerOptions {
  const options: ts.CompilerOptions = {
    ...resolvingOptions(own),
    // Before TypeScript 6, no `types` meant every package in @types.
    types: own.types ?? ["*"],
    target: ts.ScriptTarget.ESNext,
    lib: own.lib && [...own.lib, "lib.esnext.d.ts"],
    noLib: false,
    libReplacement: false,
    // Without the first, every Zod field is optional. Without the second, `let x = null` stays `null` and
    // `const list = []` stays `never[]`, whatever is assigned later. JavaScript has no need of it, and it
    // would stop JSDoc's `Object` from meaning `any`.
    strictNullChecks: true,
    noImplicitAny: hasTypeScript || (own.noImplicitAny ?? own.strict ?? false),
    useUnknownInCatchVariables: strictness.useUnknownInCatchVariables,
    // Asked for errors, the checker then gives those that it has met, and looks for no others.
    noCheck: true,
    checkJs: false,
    maxNodeModuleJsDepth: 0,
    skipLibCheck: true,
    noEmit: true,
  };
  for (const name of ["outDir", "outFile", "rootDir", "declarationDir", "composite", "incremental"])
    delete options[name];
  return options;
}

/** What module resolution needs, with the default that `module` implied before TypeScript 6. */
export function resolvingOptions(own: ts.CompilerOptions): ts.CompilerOptions {
  const module = own.module ?? ts.ModuleKind.Preserve;
  const isOld = module < ts.ModuleKind.ES2015;
  return {
    ...own,
    module,
    moduleResolution: own.moduleResolution ?? (isOld ? ts.ModuleResolutionKind.Node10 : undefined),
    allowJs: true,
    resolveJsonModule: true,
    preserveSymlinks: false,
  };
}

/** The most forgiving resolution, tried for an import that the project's own settings do not find. */
export function forgivingOptions(own: ts.CompilerOptions): ts.CompilerOptions {
  return { ...own, module: ts.ModuleKind.Preserve, moduleResolution: ts.ModuleResolutionKind.Bundler };
}
