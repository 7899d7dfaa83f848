// Runs @treatwell/moleculer-call-wrapper on the project in the working folder, as its manual says to.
const { readdirSync, writeFileSync } = require("node:fs");
const Module = require("node:module");
const { resolve } = require("node:path");

// It needs the classic compiler API, which this repository's `typescript` no longer has.
const resolveFilename = Module._resolveFilename;
Module._resolveFilename = (request, ...rest) =>
  resolveFilename(request === "typescript" ? "typescript-6" : request, ...rest);
require("tsx/cjs");
const { createWrapperCall } = require("@treatwell/moleculer-call-wrapper");
const { ServiceBroker } = require("moleculer");

const broker = new ServiceBroker({ logger: false, validator: false });
const files = readdirSync("services").map((name) => resolve("services", name));
writeFileSync("call.txt", "");
createWrapperCall(
  "call.txt",
  files.map((file) => broker.loadService(file)),
  files,
  [],
);
