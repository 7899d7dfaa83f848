/** By the package's own name, which finds package.json from the sources and from dist alike. */
export const { version } = require("moleculer-contracts/package.json") as { version: string };
