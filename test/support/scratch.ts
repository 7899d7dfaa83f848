import { mkdtempSync, realpathSync } from "node:fs";
import { rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";

/** Gives the run one temporary folder, which holds every test project, and removes it afterwards. */
export default function setup() {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), "moleculer-contracts-")));
  process.env.TEST_SCRATCH = folder;
  // Not synchronously: that takes long enough to stall the workers' shutdown.
  return () => rm(folder, { recursive: true, force: true });
}
