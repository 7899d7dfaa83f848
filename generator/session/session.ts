import { analyze, type GenerateResult, produce, type RunHooks } from "../generate";
import type { Inference } from "../infer/inference";
import { Disk } from "../load/disk";
import type { ResolvedOptions } from "../load/generate-options";
import type { ParseCache } from "../load/project";
import { isInPackage } from "../support/paths";
import { ImportMemory } from "./import-memory";
import { Memory, type MemoryState } from "./memory";

/** All that a session knows, as data that can be stored. */
export interface SessionState {
  answers: Map<string, string>;
  options: string;
  memory: MemoryState;
  imports: ImportMemory["known"];
}

interface SessionHooks extends Pick<RunHooks, "progress" | "otherRoots"> {
  /** Texts that are not saved yet, by path. */
  overlay?: Map<string, string>;
  /** Is lent the checker once the contracts are known. */
  inspect?: (inference: Inference, result: GenerateResult) => void;
}

/** A series of runs over one project, each of which does again only what has changed. */
export class Session {
  /** Everything that the outcome of the last run, or its failure, depended on. */
  answers: Map<string, string>;
  private readonly memory: Memory;
  private readonly imports: ImportMemory;
  private lastOptions: string;

  constructor(
    earlier?: SessionState,
    private readonly parsed: ParseCache = new Map(),
  ) {
    this.answers = earlier?.answers ?? new Map();
    this.lastOptions = earlier?.options ?? "";
    this.memory = new Memory(earlier?.memory);
    this.imports = new ImportMemory(earlier?.imports);
  }

  get state(): SessionState {
    return {
      answers: this.answers,
      options: this.lastOptions,
      memory: this.memory.state,
      imports: this.imports.known,
    };
  }

  /** Nothing if all is as it was at the last run. Throws as `generate` does. */
  update(resolved: ResolvedOptions, progress?: RunHooks["progress"]): GenerateResult | undefined {
    const isSame =
      JSON.stringify(resolved) === this.lastOptions &&
      new Disk(resolved.outFile).changesSince(this.answers).next().done;
    return isSame ? undefined : this.generate(resolved, { progress });
  }

  generate(
    resolved: ResolvedOptions,
    { progress, overlay, otherRoots, inspect }: SessionHooks = {},
  ): GenerateResult {
    let disk = new Disk(resolved.outFile, overlay);
    const changes = [...disk.changesSince(this.answers)];
    const isSameOptions = JSON.stringify(resolved) === this.lastOptions;
    const isEdit = (key: string) =>
      key.startsWith("read ") && this.memory.state.files.has(key.slice(5)) && disk.answers.get(key);
    if (!isSameOptions || !changes.every(isEdit)) {
      this.memory.clear();
      disk = new Disk(resolved.outFile, overlay);
    }
    this.lastOptions = JSON.stringify(resolved);
    this.answers = disk.answers;

    const run = () =>
      analyze(
        resolved,
        (inference) => {
          for (const path of this.parsed.keys())
            if (!isInPackage(path) && !inference.types.project.files.has(path)) this.parsed.delete(path);
          const { types, services } = inference;
          this.memory.begin(types, services);
          const isPartial = !this.memory.isEmpty;
          try {
            const result = produce(resolved, inference, {
              progress,
              recall: (...contract) => this.memory.recall(types, ...contract),
              recallImports: (checked) =>
                this.imports.recall(
                  checked,
                  Boolean(resolved.serializer || resolved.schemasFile || resolved.openapiFile),
                ),
            });
            inspect?.(inference, result);
            return { isPartial, result };
          } catch (error) {
            this.memory.clear();
            throw error;
          }
        },
        {
          disk,
          parsed: this.parsed,
          progress,
          otherRoots,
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
