import { ServiceBroker } from "moleculer-contracts";
import { ZodValidator } from "moleculer-contracts/zod";
import members from "./services/members.service";
import parcels from "./services/parcels.service";

function report({ data: [issue] }: { data: { field: string; message: string }[] }) {
  console.log(`Refused ${issue.field}: ${issue.message}`);
}

async function main() {
  // Despite its name, this validator runs any Standard Schema, and needs no Zod for that.
  const broker = new ServiceBroker({ logger: false, validator: new ZodValidator() });
  broker.createService(members);
  broker.createService(parcels);
  await broker.start();

  const member = await broker.call("members.join", { name: "Ann", age: 27, since: "2021-06-01" });
  console.log(`${member.name} has been on the ${member.plan} plan since ${member.year}`);
  await broker.call("members.join", { name: "Bob", age: -1, since: "2021-06-01" }).catch(report);

  const parcel = await broker.call("parcels.send", { to: "Ann", postcode: 1010 });
  console.log(`The parcel to ${parcel.to} takes ${parcel.days} days`);
  // @ts-expect-error: the compiler asks for `to`, and so does validate-types.
  await broker.call("parcels.send", { express: true }).catch(report);
  await broker.stop();
}

main();
