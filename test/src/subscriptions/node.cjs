// One node of the two-process tests. It runs the functions that the test sends, and answers with their results.
const { createRequire } = require("node:module");

const load = createRequire(`${process.cwd()}/`);
const { ServiceBroker, Subscriptions } = load("moleculer-contracts");

const heard = [];
const packets = [];
const note = (label) => (ctx) => heard.push(`${label} ${ctx.params}`);

const broker = new ServiceBroker({
  ...JSON.parse(process.argv[2]),
  logger: false,
  registry: { preferLocal: false, stopDelay: 0 },
  middlewares: [
    {
      transitMessageHandler: (next) => (type, packet) => {
        if (type === "EVENT") packets.push(packet.payload.event);
        return next(type, packet);
      },
    },
  ],
});

// Before mail, since other nodes apply a removal to the services that they have already read.
if (broker.nodeID === "there")
  broker.createService({
    name: "neighbour",
    actions: { ping: () => "pong" },
    events: { shared: note("neighbour") },
  });

const mail = broker.createService({
  name: "mail",
  mixins: [Subscriptions],
  actions: { ping: () => "pong" },
  events: { "order.paid": note("static") },
  created() {
    this.subscribe("from.created", note("created"));
  },
  started() {
    this.subscribe("from.started", note("started"));
  },
});

const scope = { broker, mail, heard, packets, note, Subscriptions };
const started = broker.start();
process.on("message", async ({ source, argument }) => {
  await started;
  process.send({ result: await new Function(`return ${source}`)()(scope, argument) });
});
process.on("disconnect", () => process.exit());
