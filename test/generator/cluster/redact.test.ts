import { expect, test } from "vitest";
import { redactText, redactUrl, secretsOf } from "../../../generator/cluster/redact";

test.each([
  ["nats://127.0.0.1:4222", "nats://127.0.0.1:4222"],
  ["nats://ann:hunter2@127.0.0.1:4222", "nats://***@127.0.0.1:4222"],
  ["nats://hunter2@127.0.0.1", "nats://***@127.0.0.1"],
  ["redis://:hun/t@er 2@127.0.0.1/3", "redis://***@127.0.0.1/3"],
  ["redis://127.0.0.1?password=hunter2", "redis://127.0.0.1?***"],
  ["ann:hunter2@127.0.0.1", "***@127.0.0.1"],
])("%s is shown as %s", (url, shown) => {
  expect(redactUrl(url)).toBe(shown);
});

test.each([
  ["nats://ann:hunter2@127.0.0.1", "bad password hunter2", "bad password ***"],
  ["nats://ann:hunter%402@127.0.0.1", "bad password hunter@2", "bad password ***"],
  ["nats://ann:one1@127.0.0.1:1,nats://ann:two2@127.0.0.1:2", "one1 two2", "*** ***"],
  ["redis://ann:1234/hunter@127.0.0.1", "port 1234", "port ***"],
  ["redis://127.0.0.1?password=hunter2", "hunter2", "***"],
  [{ type: "NATS", options: { user: "ann", pass: "hunter2" } }, "ann, hunter2", "ann, ***"],
  ["NATS", "at amqp://ann:hunter2@127.0.0.1 today", "at amqp://***@127.0.0.1 today"],
])("with %j, a message is masked", (setting, message, masked) => {
  expect(redactText(message, secretsOf(setting))).toBe(masked);
});
