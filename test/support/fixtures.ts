import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { repository } from "./project";

const home = join(repository, "test/fixtures");

/** `params<"a.b", T>(true)` compiles only if the action's params are exactly T; likewise results and payloads. */
export const exact = `
import type { ActionName, ActionParams, ActionResult, EventName, EventPayload } from "moleculer-contracts";
type Equal<Left, Right> = (<T>() => T extends Left ? 1 : 2) extends <T>() => T extends Right ? 1 : 2 ? true : { got: Left };
export declare function same<Left, Right>(verdict: Equal<Left, Right>): void;
export declare function params<Name extends ActionName, Wanted>(verdict: Equal<ActionParams<Name>, Wanted>): void;
export declare function result<Name extends ActionName, Wanted>(verdict: Equal<ActionResult<Name>, Wanted>): void;
export declare function payload<Name extends EventName, Wanted>(verdict: Equal<EventPayload<Name>, Wanted>): void;
`;

export const fixtureNames = readdirSync(home).sort();

/** A fixture's files, its `fixture.json` settings, and the warnings that its `// warns: code` comments expect. */
export function readFixture(name) {
  const paths = readdirSync(join(home, name), { recursive: true, encoding: "utf8" });
  const { "fixture.json": settings = "{}", ...files } = Object.fromEntries(
    paths
      .filter((path) => statSync(join(home, name, path)).isFile())
      // Git would ignore a folder called node_modules.
      .map((path) => [
        path.replace(/^installed\b/, "node_modules"),
        readFileSync(join(home, name, path), "utf8"),
      ]),
  );
  const warnings = Object.entries(files).flatMap(([path, text]) =>
    text.split("\n").flatMap((line, index) => {
      const codes = /\/\/ warns: (.+)/.exec(line)?.[1].split(", ") ?? [];
      return codes.map((code) => `${path}:${index + 2} ${code}`);
    }),
  );
  return {
    files: { ...files, "exact.ts": exact },
    settings: JSON.parse(settings),
    warnings: warnings.sort(),
  };
}
