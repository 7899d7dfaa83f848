import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import ts from "typescript-6";
import { repository } from "../support/project";

/** tsd's assertions for a plain compiler. Exactness needs a second call, to infer the actual type. */
export const assertions = {
  "node_modules/tsd/package.json": { types: "index.d.ts" },
  "node_modules/tsd/index.d.ts": `
    type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
    export declare function expectType<Wanted>(): <Actual>(
      value: Actual,
      ...mismatch: Same<Wanted, NoInfer<Actual>> extends true ? [] : [never]
    ) => void;
    export declare function expectAssignable<Wanted>(value: Wanted): void;`,
};

/** Turns each `expectType<Wanted>(value)` into `expectType<Wanted>()(value)`. */
export function withPlainAssertions(text) {
  const places = [];
  const visit = (node) => {
    if (ts.isCallExpression(node) && node.expression.text === "expectType")
      places.push(node.arguments.pos - 1);
    ts.forEachChild(node, visit);
  };
  visit(ts.createSourceFile("test.ts", text, ts.ScriptTarget.Latest));
  return places
    .sort((a, b) => b - a)
    .reduce((result, at) => `${result.slice(0, at)}()${result.slice(at)}`, text);
}

/** The tsd tests that mirror a file of `types/` or one of the two classes, as a project's files. */
export function typeTests() {
  const subjects = [...readdirSync(join(repository, "types")), "service.ts", "service-broker.ts"];
  const mirrors = readdirSync(join(repository, "test-d")).filter(
    (file) => file.endsWith(".ts") && subjects.includes(file.replace(".test-d", "")),
  );
  const read = (file) => withPlainAssertions(readFileSync(join(repository, "test-d", file), "utf8"));
  return {
    ...assertions,
    ...Object.fromEntries([...mirrors, "support/shop.ts"].map((file) => [file, read(file)])),
  };
}
