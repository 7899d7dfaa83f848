import { mkdtempSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

/** Gives the run one temporary folder, which holds every test project, and removes it afterwards. */
export default function setup() {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), "moleculer-contracts-")));
  process.env.TEST_SCRATCH = folder;
  return () => rmSync(folder, { recursive: true, force: true });
}
