import { ServiceBroker } from "moleculer-contracts";
import { ZodValidator } from "moleculer-contracts/zod";
import accounts from "./services/accounts.service";
import payees from "./services/payees.service";

async function main() {
  const broker = new ServiceBroker({ logger: false, validator: new ZodValidator() });
  broker.createService(accounts);
  broker.createService(payees);
  await broker.start();

  await broker.call("accounts.open", { id: "a1", owner: "Ann" });
  await broker.call("accounts.open", { id: "b2", owner: "Bob" });
  await broker.call("accounts.deposit", { id: "a1", cents: 5000 });
  await broker.call("accounts.pay", { id: "a1", cents: 1200, payee: "Bakery" });
  await broker.call("accounts.pay", { id: "b2", cents: 300, payee: "Bakery" });

  // @ts-expect-error: a payment needs a payee. The broker refuses it too, so nothing is stored.
  const refused = broker.call("accounts.pay", { id: "a1", cents: 100 });
  await refused.catch((error) => console.log(`Refused: ${error.data[0].field}`));

  const history = await broker.call("accounts.history", { id: "a1" });
  console.log(`Stored: ${history.map(({ event }) => event).join(", ")}`);
  const { owner, balance } = await broker.call("accounts.get", { id: "a1" });
  console.log(`${owner} has ${balance} cents`);
  const { payments, total } = await broker.call("payees.get", { payee: "Bakery" });
  console.log(`The bakery got ${total} cents in ${payments.length} payments`);
  await broker.stop();
}

main();
