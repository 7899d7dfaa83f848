import { ServiceBroker } from "moleculer-contracts";
import { ZodValidator } from "moleculer-contracts/zod";
import { visit } from "./client";
import api from "./services/api.service";
import notes from "./services/notes.service";

async function main() {
  const broker = new ServiceBroker({ logger: false, validator: new ZodValidator() });
  broker.createService(api);
  broker.createService(notes);
  await broker.start();
  await visit(`http://127.0.0.1:${broker.getLocalService("api").server.address().port}`);
  await broker.stop();
}

main();
