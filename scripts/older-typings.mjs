import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { ts } from "ts-morph";

/** The folders that package.json names for older compilers, and what each compiler lacks. */
const editions = { "ts5.0": { hasConst: true }, "ts4.9": { hasConst: false } };

/** Inference does not look into an index that is still open. */
const noInfer = "type NoInfer<Type> = [Type][[Type] extends [never] ? 0 : 0];\n";

const literals = 'type Literals = "" | true | [] | Literals[] | { [key: string]: Literals };\n';

/** Without `const`, an `mcall`'s items and a schema's rules keep their literals only where literals are expected. */
function withLiteralHint(text) {
  const hinted = text
    .replace(/(type LiteralHint = )[^\n]*(?:\n[ }].*)*/, "$1Literals;")
    .replace("Nested | {}", "$& | Literals");
  return hinted === text ? text : `${hinted}${literals}export {};\n`;
}

function withoutConstParameters(text) {
  const modifiers = [];
  const visit = (node) => {
    if (ts.isTypeParameterDeclaration(node))
      modifiers.push(...(node.modifiers ?? []).filter(({ kind }) => kind === ts.SyntaxKind.ConstKeyword));
    ts.forEachChild(node, visit);
  };
  visit(ts.createSourceFile("typings.d.ts", text, ts.ScriptTarget.Latest, true));
  return modifiers.reduceRight(
    (rest, node) => rest.slice(0, node.getStart()) + rest.slice(node.end + 1),
    text,
  );
}

/** Copies the built typings for compilers before 5.4, so that none is kept by hand. */
export function deriveOlderTypings() {
  const files = ["src", "types"].flatMap((folder) =>
    readdirSync(`dist/${folder}`, { recursive: true })
      .filter((file) => file.endsWith(".d.ts"))
      .map((file) => `${folder}/${file}`),
  );
  for (const file of files) {
    const text = readFileSync(`dist/${file}`, "utf8");
    // Without `export {}`, a declaration file exports all that it declares.
    const whole = /\bNoInfer</.test(text) ? `${text}${noInfer}export {};\n` : text;
    for (const [folder, { hasConst }] of Object.entries(editions)) {
      mkdirSync(dirname(`dist/${folder}/${file}`), { recursive: true });
      writeFileSync(
        `dist/${folder}/${file}`,
        hasConst ? whole : withLiteralHint(withoutConstParameters(whole)),
      );
    }
  }
}
