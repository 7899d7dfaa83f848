import { analyze, type GenerateResult, produce, type RunHooks } from "../generate";
import { Disk } from "../load/disk";
import type { ResolvedOptions } from "../load/generate-options";
import type { ParseCache } from "../load/project";
import { isInPackage } from "../support/paths";
import { ImportMemory } from "./import-memory";
import { Memory } from "./memory";

/** A series of runs over one project, each of which does again only what has changed. */
export class Session {
  /** Everything that the outcome of the last run, or its failure, depended on. */
  answers = new Map<string, string>();
  private readonly parsed: ParseCache = new Map();
  private readonly memory = new Memory();
  private readonly imports = new ImportMemory();
  private lastOptions = "";

  /** Nothing if all is as it was at the last run. Throws as `generate` does. */
  update(resolved: ResolvedOptions, progress?: RunHooks["progress"]): GenerateResult | undefined {
    let disk = new Disk(resolved.outFile);
    const changes = [...disk.changesSince(this.answers)];
    const isSameOptions = JSON.stringify(resolved) === this.lastOptions;
    if (isSameOptions && changes.length === 0) return undefined;
    const isEdit = (key: string) =>
      key.startsWith("read ") && this.parsed.has(key.slice(5)) && !isInPackage(key) && disk.answers.get(key);
    if (!isSameOptions || !changes.every(isEdit)) {
      this.memory.clear();
      disk = new Disk(resolved.outFile);
    }
    this.lastOptions = JSON.stringify(resolved);
    this.answers = disk.answers;

    const run = () =>
      analyze(
        resolved,
        (inference) => {
          for (const path of this.parsed.keys())
            if (!inference.types.project.files.has(path)) this.parsed.delete(path);
          const { types, services } = inference;
          this.memory.begin(types, services);
          const isPartial = !this.memory.isEmpty;
          try {
            return {
              isPartial,
              result: produce(resolved, inference, {
                progress,
                recall: (...contract) => this.memory.recall(types, ...contract),
                recallImports: (checked) =>
                  this.imports.recall(checked, Boolean(resolved.serializer || resolved.schemasFile)),
              }),
            };
          } catch (error) {
            this.memory.clear();
            throw error;
          }
        },
        {
          disk,
          parsed: this.parsed,
          progress,
          noteDemand: (file, name) => this.memory.noteDemand(file, name),
        },
      );
    const { isPartial, result } = run();
    if (!isPartial || !result.diagnostics.some(({ code }) => code === "type-limit")) return result;
    // A full run takes a long chain of calls from its far end, and so meets no limit where this one may have.
    this.memory.clear();
    return run().result;
  }
}
