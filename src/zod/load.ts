import type { AnyZod } from "./dialect";

const loaded = new Map<string, AnyZod>();

const entries = {
  zod: () => require("zod"),
  classic: () => require("zod/v4"),
  mini: () => require("zod/v4-mini"),
};

/** Zod 4's classic entry sets the locale to English as it loads, so what the user has chosen is put back. */
export function loadZod(entry: keyof typeof entries): AnyZod {
  if (!loaded.has(entry)) {
    const { config } = require("zod/v4/core");
    const chosen = { ...config() };
    loaded.set(entry, entries[entry]());
    config(chosen);
  }
  return loaded.get(entry);
}
