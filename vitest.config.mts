import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/**/*.test.ts"],
    exclude: ["test/fixtures/**"],
    globalSetup: ["test/support/scratch.ts"],
    // The default leaves a core idle, which on two cores is half of them.
    maxWorkers: "100%",
    // Many tests start a compiler or a second process.
    testTimeout: 180_000,
    hookTimeout: 300_000,
    teardownTimeout: 120_000,
  },
});
