import { defineConfig } from "vitest/config";
import full from "./vitest.config.mjs";

/** For the edit loop: every fixture, and the tests that start few compilers. */
export default defineConfig({
  test: {
    ...full.test,
    include: [
      "test/layout.test.ts",
      "test/generator/fixtures.test.ts",
      "test/generator/{references,validators}/*.test.ts",
      "test/generator/cluster/{json-schema,model,redact}.test.ts",
      "test/generator/diff/diff.test.ts",
      "test/src/{define,zod}/*.test.ts",
      "test/src/{validator/validator,subscriptions/one-node}.test.ts",
    ],
  },
});
