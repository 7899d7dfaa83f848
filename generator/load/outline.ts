import { ts } from "./compiler";

/** What the text of a declaration file tells without being parsed. */
export interface Outline {
  /** Its text without comments. */
  code: string;
  /** The words in it that begin with a capital. */
  typeNames: Set<string>;
  /** A file with the same imports and references, and nothing else. */
  imports: string;
  /** The names in its `declare module "name"`. None where it is a module itself. */
  modules: string[];
}

const texts = String.raw`"[^"\\\n]*(?:\\.[^"\\\n]*)*"|'[^'\\\n]*(?:\\.[^'\\\n]*)*'|\x60[^\x60\\]*(?:\\[^][^\x60\\]*)*\x60`;
const textOrComment = new RegExp(String.raw`(${texts})|/\*[^]*?\*/|//.*`, "g");
const textOrBrace = new RegExp(`${texts}|[{}]`, "g");

/** A text is matched only so that nothing inside it is. */
const importOrText = new RegExp(
  String.raw`\b(?:from|import\s*\(?|(require)\s*\()\s*("[^"\n]+"|'[^'\n]+')|${texts}`,
  "g",
);

/** Whatever reaches files that do not import this one, and the one attribute that changes how an import resolves. */
const needsParsing = /\bglobal\s*\{|\bexport\s+as\s+namespace\b|\bresolution-mode\b/;

/** Nothing for a file that can matter to code that never imports it, or of which the text leaves any doubt. */
export function outlineOf(text: string): Outline | undefined {
  const code = text.replace(textOrComment, "$1 ");
  if (needsParsing.test(code)) return undefined;
  const declared = code.match(/\bmodule\s*["']/g)?.length ?? 0;
  const modules = declared > 0 ? ambientModulesIn(code) : [];
  if (declared > 0 ? modules?.length !== declared : !isModule(code)) return undefined;

  const references = (ts.getLeadingCommentRanges(text, 0) ?? [])
    .map(({ pos, end }) => text.slice(pos, end))
    .filter((comment) => comment.startsWith("///"));
  const imports = new Set(
    [...code.matchAll(importOrText)].flatMap(([, isRequired, specifier]) =>
      !specifier ? [] : isRequired ? `import _ = require(${specifier});` : `import ${specifier};`,
    ),
  );
  return {
    code,
    typeNames: new Set(code.match(/\b[A-Z][\w$]*/g)),
    imports: [...references, ...imports, "export {};"].join("\n"),
    modules: modules ?? [],
  };
}

/** The stretches of code that stand in no braces. */
function* outermostIn(code: string): Generator<string> {
  let [depth, start] = [0, 0];
  for (const { 0: token, index } of code.matchAll(textOrBrace)) {
    if (token === "{" && depth++ === 0) yield code.slice(start, index);
    else if (token === "}" && --depth === 0) start = index + 1;
  }
  yield depth === 0 ? code.slice(start) : "{";
}

function isModule(code: string): boolean {
  for (const stretch of outermostIn(code)) if (/(?:^|[;\n])\s*export\b/.test(stretch)) return true;
  return false;
}

/** Of a file that holds nothing else. A name with a `*` stands for modules that nobody lists. */
function ambientModulesIn(code: string): string[] | undefined {
  const stretches = [...outermostIn(code)];
  const names = stretches
    .slice(0, -1)
    .map((each) => /^[\s;]*declare\s+module\s*["']([\w@][^"'*\\]*)["']\s*$/.exec(each)?.[1]);
  return /^[\s;]*$/.test(stretches.at(-1) ?? "") && names.every((name) => name !== undefined)
    ? names
    : undefined;
}
