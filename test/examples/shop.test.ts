import { execSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { repository } from "../support/project";

test("the README's command generates, compiles and runs the shop", () => {
  const contracts = join(repository, "examples/shop/src/contracts.gen.ts");
  const committed = readFileSync(contracts, "utf8");
  const lines = execSync("npm run --silent example", { cwd: repository, encoding: "utf8" })
    .trim()
    .split("\n");
  expect(lines).toEqual([
    "examples/shop/src/contracts.gen.ts is up to date: 2 services, 3 actions, 1 event; untyped: 0 params, 0 results.",
    "Order 1 costs 21.00",
    "Green tea: 8 left",
    "Clay cup: 2 left",
    "Refused: lines[0].quantity",
  ]);
  expect(readFileSync(contracts, "utf8")).toBe(committed);
});
