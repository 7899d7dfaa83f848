import { dirname } from "node:path";
import { docOf } from "../checker/docs";
import type { TypeQueries } from "../checker/type-queries";
import { isGenerated } from "../contracts/header";
import type { Shape } from "../contracts/shape";
import { ts } from "../load/compiler";
import type { Project } from "../load/project";
import { absolute } from "../support/paths";

/** The contracts in the open mappings that do not come from this project's services. */
export interface ForeignContracts {
  /** Each prefix, and whether it takes any action. */
  services: Map<string, boolean>;
  actions: Map<string, (() => Shape | undefined)[]>;
  events: Map<string, (() => Shape | undefined)[]>;
  channels: Map<string, (() => Shape | undefined)[]>;
  /** The `@deprecated` text of each action that has one. */
  deprecations: Map<string, string>;
  /** The open `Meta` interface, once for each declaration that adds to it. */
  meta: ts.Type[];
}

/** Read from the declarations themselves, so that it works where this package is not installed. */
export function readForeignContracts(types: TypeQueries): ForeignContracts {
  const { checker, program } = types;
  const contracts: ForeignContracts = {
    services: new Map(),
    actions: new Map(),
    events: new Map(),
    channels: new Map(),
    deprecations: new Map(),
    meta: [],
  };
  for (const mapping of program.getSourceFiles().flatMap((file) => mappingsIn(types.project, file))) {
    if (ts.isTypeAliasDeclaration(mapping)) {
      // Services with no action stand only in a generated file's `Contracts`.
      for (const { name } of types
        .memberType(checker.getTypeAtLocation(mapping), "actions")
        ?.getProperties() ?? [])
        if (!contracts.services.has(name)) contracts.services.set(name, false);
      continue;
    }
    if (mapping.name.text === "Meta") {
      contracts.meta.push(checker.getTypeAtLocation(mapping));
      continue;
    }
    const note = (list: ForeignContracts["actions"], name: string, type: ts.Type | undefined) => {
      const read = () => type && types.shapeOf(type, `The contract of "${name}"`, mapping);
      list.set(name, [...(list.get(name) ?? []), read]);
    };
    for (const [key, type] of entriesOf(checker, mapping)) {
      if (mapping.name.text !== "ActionsMapping") {
        note(mapping.name.text === "EventsMapping" ? contracts.events : contracts.channels, key, type);
        continue;
      }
      const isOpen = checker.getIndexInfosOfType(type).length > 0 || Boolean(type.flags & ts.TypeFlags.Any);
      contracts.services.set(key, isOpen || Boolean(contracts.services.get(key)));
      for (const action of type.getProperties()) {
        // The last signature is the general one.
        const params = checker.getNonNullableType(checker.getTypeOfSymbol(action)).getCallSignatures().at(-1)
          ?.parameters[0];
        const name = key ? `${key}.${action.name}` : action.name;
        const deprecated = docOf(action.declarations ?? [])?.deprecated;
        if (deprecated !== undefined) contracts.deprecations.set(name, deprecated);
        note(contracts.actions, name, params && checker.getTypeOfSymbol(params));
      }
    }
  }
  return contracts;
}

/** One declaration's own entries. The merged interface would hold this project's too. */
function entriesOf(
  checker: ts.TypeChecker,
  { members, heritageClauses }: ts.InterfaceDeclaration,
): [string, ts.Type][] {
  const inherited = (heritageClauses ?? []).flatMap(({ types }) =>
    types.flatMap((base) => checker.getTypeAtLocation(base).getProperties()),
  );
  const declared = members.flatMap(({ name }) => (name && checker.getSymbolAtLocation(name)) ?? []);
  return [...inherited, ...declared].map((symbol) => [symbol.name, checker.getTypeOfSymbol(symbol)]);
}

function mappingsIn(
  project: Project,
  file: ts.SourceFile,
): (ts.InterfaceDeclaration | ts.TypeAliasDeclaration)[] {
  if (file.fileName === project.outFile || !file.text.includes("moleculer-contracts")) return [];
  // An earlier output for these very services may be out of date, and would hide a removed action.
  const isOurs = () =>
    [...file.text.matchAll(/@see (\.\S+)/g)].some(([, path = ""]) =>
      project.inputs.includes(absolute(dirname(file.fileName), path)),
    );
  if (isGenerated(file.text) && isOurs()) return [];
  const blocks = file.statements.flatMap((statement) => {
    const isAugmentation = ts.isModuleDeclaration(statement) && statement.name.text === "moleculer-contracts";
    return isAugmentation && statement.body && ts.isModuleBlock(statement.body)
      ? [...statement.body.statements]
      : [];
  });
  const isRegistered = blocks.some(
    (each) => ts.isInterfaceDeclaration(each) && each.name.text === "GeneratedContracts",
  );
  return [...blocks, ...(isRegistered ? file.statements : [])].flatMap(
    (node): (ts.InterfaceDeclaration | ts.TypeAliasDeclaration)[] => {
      if (ts.isTypeAliasDeclaration(node)) return node.name.text === "Contracts" ? [node] : [];
      return ts.isInterfaceDeclaration(node) &&
        /^(?:ActionsMapping|EventsMapping|ChannelsMapping|Meta)$/.test(node.name.text)
        ? [node]
        : [];
    },
  );
}
