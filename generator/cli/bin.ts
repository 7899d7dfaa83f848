#!/usr/bin/env node
import { cacheCompilerCode } from "./code-cache";
import { main } from "./main";

cacheCompilerCode(!process.argv.includes("--no-cache"));
main(process.argv.slice(2)).then((status) => {
  process.exitCode = status;
});
