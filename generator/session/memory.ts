import { createHash } from "node:crypto";
import type { TypeQueries } from "../checker/type-queries";
import type { Declarations, Shape } from "../contracts/shape";
import { countReferences } from "../contracts/shape-queries";
import type { ts } from "../load/compiler";
import { isAmbient } from "../load/program";
import type { ServiceDefinition } from "../services/definitions";
import type { Diagnostic } from "../support/diagnostics";
import { isInPackage } from "../support/paths";
import { type Footprint, footprintOf } from "./footprint";

interface Entry {
  /** The digests of the services behind the contract. */
  sources: string[];
  contract: unknown;
  declarations: Declarations;
  diagnostics: Diagnostic[];
}

export interface MemoryState {
  entries: Map<string, Entry>;
  /** The action names that each file has asked for; `*` stands for any. */
  demands: Map<string, Set<string>>;
  footprints: Footprint[];
  /** The project's own files. */
  files: Map<string, { digest: string; isAmbient: boolean }>;
  environment: string;
}

const digests = new WeakMap<ts.SourceFile, { digest: string; isAmbient: boolean }>();

function describeFile(file: ts.SourceFile) {
  const known = digests.get(file) ?? {
    digest: createHash("sha1").update(file.text).digest("base64"),
    isAmbient: isAmbient(file.fileName, file.text),
  };
  digests.set(file, known);
  return known;
}

/** Source that may look at the mappings as types, which no graft would tell us of. */
const readsMappings = /\b(?:Action|Event)(?:Name|Params|Result|Payload|sMapping)\b|\b(?:M?Call|Emit)\b|For</;

/**
 * Contracts from earlier runs. One is used again unless an edit can reach it: through its
 * service's files, through what those import, or through the results of the actions that they call.
 * Calls are tracked by file, not by action, because the checker works a shared helper out only once.
 */
export class Memory {
  private footprints = new Map<ServiceDefinition, Footprint>();

  constructor(
    readonly state: MemoryState = {
      entries: new Map(),
      demands: new Map(),
      footprints: [],
      files: new Map(),
      environment: "",
    },
  ) {}

  get isEmpty(): boolean {
    return this.state.entries.size === 0;
  }

  clear(): void {
    this.state.entries.clear();
    this.state.demands.clear();
  }

  noteDemand(file: string, name: string): void {
    this.state.demands.set(file, (this.state.demands.get(file) ?? new Set<string>()).add(name));
  }

  /** Forgets what the differences from the last run can reach. */
  begin({ project, program }: TypeQueries, services: ServiceDefinition[]): void {
    const { state } = this;
    const before = { ...state };
    this.footprints = new Map(services.map((service) => [service, footprintOf(service)]));
    state.footprints = [...this.footprints.values()];
    const own = [...project.files.values()].filter((file) => !isInPackage(file.fileName));
    state.files = new Map(own.map((file) => [file.fileName, describeFile(file)]));
    state.environment = [
      program
        .getSourceFiles()
        .map((file) => file.fileName)
        .sort(),
      [...project.resolver.packageImports].sort(),
    ].join();
    const edited = own.filter(
      (file) => before.files.get(file.fileName)?.digest !== describeFile(file).digest,
    );
    const isGlobal = (file: ts.SourceFile | undefined) => !file || describeFile(file).isAmbient;
    if (
      state.environment !== before.environment ||
      edited.some((file) => isGlobal(file) || before.files.get(file.fileName)?.isAmbient !== false)
    ) {
      this.clear();
      return;
    }

    const importers = new Map<string, string[]>();
    for (const path of project.files.keys()) {
      for (const imported of project.resolver.importsOf(path)) {
        if (!importers.get(imported)?.push(path)) importers.set(imported, [path]);
      }
    }
    const now = state.footprints;
    const [digestsBefore, digestsNow] = [before.footprints, now].map(
      (all) => new Set(all.map(({ digest }) => digest)),
    );
    const stale = new Set(
      [...before.footprints, ...now].filter(
        ({ digest }) => !digestsBefore?.has(digest) || !digestsNow?.has(digest),
      ),
    );
    const reached = new Set(edited.map((file) => file.fileName));
    const readers = [...project.files.values()].filter(
      (file) =>
        !isInPackage(file.fileName) &&
        !file.isDeclarationFile &&
        !isGlobal(file) &&
        readsMappings.test(file.text),
    );
    for (const file of readers) reached.add(file.fileName);
    for (let size = -1; size !== reached.size + stale.size; ) {
      size = reached.size + stale.size;
      for (const path of reached) for (const importer of importers.get(path) ?? []) reached.add(importer);
      for (const footprint of now)
        if ([...footprint.files].some((path) => reached.has(path))) stale.add(footprint);
      const names = new Set(["*", ...[...stale].flatMap((footprint) => footprint.names)]);
      for (const [path, asked] of this.state.demands)
        if ([...asked].some((name) => names.has(name))) reached.add(path);
    }
    // Who used a type from the contracts file, or a global one, is not known.
    if ([...reached].some((path) => path === project.outFile || isGlobal(project.files.get(path))))
      this.clear();
    for (const file of edited) this.state.demands.delete(file.fileName);
    const staleDigests = new Set([...stale].map(({ digest }) => digest));
    for (const [key, { sources }] of this.state.entries)
      if (sources.some((digest) => staleDigests.has(digest))) this.state.entries.delete(key);
  }

  /** The remembered contract, with its declarations and warnings restored; or else a new one. */
  recall<Contract>(
    { shapeReader, project }: TypeQueries,
    name: string,
    services: ServiceDefinition[],
    infer: () => Contract,
    shapesOf: (contract: Contract) => Shape[],
  ): Contract {
    const key = `${shapeReader.isStandalone} ${name}`;
    const sources = services.map((service) => this.footprints.get(service)?.digest ?? "");
    const known = this.state.entries.get(key);
    if (known?.sources.join() === sources.join()) {
      Object.assign(shapeReader.declarations, known.declarations);
      project.diagnostics.push(...known.diagnostics);
      return known.contract as Contract;
    }
    const start = project.diagnostics.length;
    const contract = infer();
    const ids = [...countReferences(shapesOf(contract), shapeReader.declarations).keys()];
    const declarations = Object.fromEntries(
      ids.flatMap((id) => (shapeReader.declarations[id] ? [[id, shapeReader.declarations[id]]] : [])),
    );
    this.state.entries.set(key, {
      sources,
      contract,
      declarations,
      diagnostics: project.diagnostics.slice(start),
    });
    return contract;
  }
}
