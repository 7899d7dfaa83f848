import { expect, test } from "vitest";
import { copyOfExample, followReadme } from "./support";

const wanted = `import type { ActionParams, ActionResult, EventPayload } from "moleculer-contracts";
  import { exactly } from "./exactly";
  type Payment = { id: string; cents: number; payee: string };
  exactly<Payment>()({} as ActionParams<"accounts.pay">);
  exactly<{ sequence: number }>()({} as ActionResult<"accounts.pay">);
  exactly<Payment>()({} as EventPayload<"account.debited">);
  exactly<(
    | { event: "account.opened"; payload: { id: string; owner: string } }
    | { event: "account.credited"; payload: { id: string; cents: number } }
    | { event: "account.debited"; payload: Payment }
  )[]>()({} as ActionResult<"accounts.history">);
  exactly<{ owner: string; balance: number }>()({} as ActionResult<"accounts.get">);
  exactly<{ payments: Payment[]; total: number }>()({} as ActionResult<"payees.get">);`;

test("the README's commands find the contracts current, compile and run", () => {
  expect(followReadme("cqrs")).toEqual([
    "examples/cqrs/src/contracts.gen.ts is up to date: 2 services, 6 actions, 3 events; untyped: 0 params, 0 results.",
    "Refused: payee",
    "Stored: account.opened, account.credited, account.debited",
    "Ann has 3800 cents",
    "The bakery got 1500 cents in 2 payments",
  ]);
});

test.each(["0.14", "0.15"])(
  "on Moleculer %s, a payload goes from its command to the projection",
  (moleculer) => {
    expect(copyOfExample("cqrs", { "src/wanted.ts": wanted }, { moleculer }).compile()).toBe("");
  },
);

test("a field that is renamed in the command is an error in the callers and the projection", () => {
  const project = copyOfExample("cqrs", {});
  const accounts = "src/services/accounts.service.ts";
  project.write({ [accounts]: project.read(accounts).replace("payee:", "recipient:") });
  expect(project.genTypes("src/services").status).toBe(0);
  const files = new Set(project.compile().match(/^src[^(]+/gm));
  expect([...files]).toEqual(["src/main.ts", "src/services/payees.service.ts"]);
});
