import type { Declarations, Shape } from "../contracts/shape";
import { keyword, mapParts } from "../contracts/shape-builders";
import { countReferences, isKeyword } from "../contracts/shape-queries";
import { libFolder, readLibFile, ts } from "../load/compiler";
import { printShape } from "../print/type-text";

/** Whether every value of `source` is one of `target`. */
export interface Question {
  source: Shape;
  target: Shape;
}

/** The platform's types that the standard library lacks. Each fits only itself. */
const hostTypes = ["URL", "URLSearchParams", "Blob", "File", "Headers", "FormData", "Request", "Response"];

const prelude = [
  `interface Buffer extends Uint8Array { "~Buffer": true }`,
  `declare namespace NodeJS { interface ReadableStream { "~stream": true } }`,
  ...hostTypes.map((name) => `interface ${name} { "~${name}": true }`),
];

/**
 * `any` would fit everything, so it is read as `unknown`. The shared optional field turns off the rule that
 * two objects must have a key in common, which guards against typos and says nothing about values.
 */
function forJudging(shape: Shape): Shape {
  if (isKeyword(shape, "any")) return keyword("unknown");
  if (isKeyword(shape, "void")) return keyword("undefined");
  const inner = mapParts(shape, forJudging);
  return inner.kind === "object" && inner.fields.length > 0 && !inner.indexes
    ? { ...inner, fields: [...inner.fields, { name: "~", shape: keyword("never"), optional: true }] }
    : inner;
}

/** Puts all the questions to the compiler at once, and returns those to which it says yes. */
export function judge(questions: Question[], declarations: Declarations): Set<Question> {
  if (questions.length === 0) return new Set();
  const roots = questions.flatMap(({ source, target }) => [source, target]);
  const names = new Map(
    [...countReferences(roots, declarations).keys()].map((id, index) => [id, `Declared${index}`]),
  );
  const print = (shape: Shape = keyword("unknown")) =>
    printShape(forJudging(shape), {
      reference: (id) => names.get(id) ?? "unknown",
      imported: () => "unknown",
    });
  const text = [
    ...roots.map((shape, index) => `export type Asked${index} = ${print(shape)};`),
    ...[...names].map(([id, name]) => `type ${name} = ${print(declarations[id]?.shape)};`),
    ...prelude,
  ].join("\n");

  const file = ts.createSourceFile("/questions.ts", text, ts.ScriptTarget.ESNext, true);
  const checker = programOf(file).getTypeChecker();
  const typeAt = (index: number) =>
    checker.getTypeFromTypeNode((file.statements[index] as ts.TypeAliasDeclaration).type);
  return new Set(
    questions.filter((_, index) => checker.isTypeAssignableTo(typeAt(2 * index), typeAt(2 * index + 1))),
  );
}

function programOf(file: ts.SourceFile): ts.Program {
  const host: ts.CompilerHost = {
    getSourceFile: (path) =>
      path === file.fileName
        ? file
        : ts.createSourceFile(path, readLibFile(path) ?? "", ts.ScriptTarget.ESNext),
    getDefaultLibLocation: () => libFolder,
    getDefaultLibFileName: () => `${libFolder}/lib.esnext.d.ts`,
    getCurrentDirectory: () => "/",
    getCanonicalFileName: (path) => path,
    useCaseSensitiveFileNames: () => true,
    getNewLine: () => "\n",
    fileExists: () => false,
    readFile: () => undefined,
    writeFile: () => {},
  };
  const options = { strict: true, types: [], target: ts.ScriptTarget.ESNext };
  return ts.createProgram([file.fileName], options, host);
}
