import { header, standaloneHeader } from "../contracts/header";
import type { ActionContract, EventContract, Model, Overload } from "../contracts/model";
import type { Declaration, Declarations } from "../contracts/shape";
import { acceptsEmptyObject } from "../contracts/shape-queries";
import { typeNameOf } from "../contracts/type-name";
import { compareText } from "../support/compare";
import { fail, type Place } from "../support/diagnostics";
import { limits } from "../support/limits";
import { relativePath } from "../support/paths";
import { withBooleansNamed } from "./converted-booleans";
import { breakLongLines } from "./long-lines";
import { nameTypes } from "./names";
import { templatesFor, type Use } from "./templates";
import { comment, indent, propertyName, quote } from "./text";
import { type Naming, printBlock, printShape } from "./type-text";

/**
 * Each file registers under a symbol of its own, and the package intersects the entries. Had the open
 * interfaces extended ours directly, two files with one key in common (`api`, a shared event) would clash.
 * An augmentation alone does not load its module. The last line does, and unlike an import it stays in a `.d.ts`.
 */
const registration = (model: Model) => `declare const contractsId: unique symbol;
type Contracts = ${printEntry(model)};

declare module "moleculer-contracts" {
  interface GeneratedContracts {
    [contractsId]: Contracts;
  }
}

export type {} from "moleculer-contracts";`;

/** Prettier passes over one statement at a time, and would otherwise make `--check` fail. */
const statementStart = /^(?=(?:import|export|declare|type) )/gm;

/**
 * The text of a contracts file, for a model that went through `link`. Given the file's path, each action
 * and event points to its source; without one, the file is standalone.
 */
export function printContracts(linked: Model, outFile?: string): string {
  const model = withBooleansNamed(linked);
  const naming = nameTypes(model);
  const source = (place?: Place) => (outFile && place ? relativePath(outFile, place.file) : undefined);
  const groups = groupByPrefix(model);
  const uses = new Map<ActionContract | Declaration, Use>();
  for (const action of groups.flatMap(({ actions }) => actions).filter(({ isInherited }) => isInherited))
    uses.set(action, {
      family: `${typeNameOf({ name: action.localName })}Action`,
      print: (names) => printSignatures(action, model.declarations, names),
    });
  for (const declaration of Object.values(model.declarations))
    if (declaration.family)
      uses.set(declaration, {
        family: declaration.family,
        print: (names) => printShape(declaration.shape, names),
      });
  const templates = templatesFor([...uses.values()], naming);
  const templated = (key: ActionContract | Declaration) => {
    const use = uses.get(key);
    return use && templates.textOf(use);
  };
  const printAction = (action: ActionContract) =>
    `${comment(action.doc, source(action.place))}${propertyName(action.localName)}: ${templated(action) ?? printSignatures(action, model.declarations, naming)}`;

  const services = groups
    .filter((group) => !isIdle(group))
    .map(({ prefix, actions, open }) => {
      const known = open && actions.length === 0 ? [] : [printBlock(actions.map(printAction))];
      return `${propertyName(prefix)}: ${[...known, ...(open ? ["UntypedService"] : [])].join(" & ")}`;
    });
  const printPayloads = (list: EventContract[]) =>
    printBlock(
      list.map(
        ({ name, payload, doc, place }) =>
          `${comment(doc, source(place))}${propertyName(name)}: ${printShape(payload, naming)}`,
      ),
    );
  const mappings = [
    `export interface EventsMapping ${printPayloads(model.events)}`,
    ...(model.channels?.length ? [`export interface ChannelsMapping ${printPayloads(model.channels)}`] : []),
  ];
  const declarations = Object.entries(model.declarations)
    .map(([id, declaration]) => ({ name: naming.reference(id), declaration }))
    .sort((left, right) => compareText(left.name, right.name))
    .map(({ name, declaration }) =>
      printDeclaration(name, declaration, templated(declaration) ?? printShape(declaration.shape, naming)),
    );
  const imports = [
    ...(groups.some((group) => group.open)
      ? ['import type { UntypedService } from "moleculer-contracts";']
      : []),
    ...naming.imports,
  ];

  const text = `${breakLongLines(
    [
      outFile ? header : standaloneHeader,
      ...(imports.length > 0 ? [imports.join("\n")] : []),
      `export interface ActionsMapping ${printBlock(services)}`,
      ...mappings,
      ...templates.aliases,
      ...declarations,
      printChecks(groups.flatMap(({ actions }) => actions)),
      registration(model),
    ].join("\n\n"),
  ).replace(statementStart, "// prettier-ignore\n")}\n`;
  if (text.length > limits.outputSize) {
    fail(
      "output-limit",
      `The contracts would be ${text.length} characters long, and the limit is ${limits.outputSize}. Generate one file for each group of services.`,
    );
  }
  return text;
}

/** It is written even when empty, which tells `diff` that the file records them. */
function printChecks(actions: ActionContract[]): string {
  const entries = actions.flatMap(({ name, checks }) => {
    const paths = Object.entries(checks ?? {}).map(
      ([path, list]) => `${quote(path)}: ${list.map(quote).join(" | ")}`,
    );
    return paths.length > 0 ? `${propertyName(name)}: { ${paths.join("; ")} }` : [];
  });
  return `/** For \`gen-types diff\`: what validators demand beyond the types. */\nexport interface ParamChecks ${printBlock(entries)}`;
}

/** One signature, or an intersection of them with the general one last, which is the one that `infer` reads. */
function printSignatures(action: ActionContract, declarations: Declarations, naming: Naming): string {
  const { overloads = [], population } = action;
  const print = ({ params, result }: Overload) =>
    `(params${acceptsEmptyObject(params, declarations) ? "?" : ""}: ${printShape(params, naming)}) => ${printShape(result, naming)}`;
  if (overloads.length === 0 && !population) return print(action);
  const parts = [...overloads, action].map((each) => `(${print(each)})`);
  if (population) parts.push(`{ "~population"?: ${printShape(population, naming)} }`);
  return parts
    .map((part, index) => (index === 0 ? indent(part).trimStart() : indent(`& ${part}`)))
    .join("\n");
}

/**
 * Beside the mappings stand the names that they cannot tell: the actions that a gateway does not serve, and
 * the services behind the key `""`. A list without names is left out, so readers must do without either.
 */
function printEntry(model: Model): string {
  const { services } = model;
  const idle = groupByPrefix(model)
    .filter(isIdle)
    .map(({ prefix }) => quote(prefix));
  const actions = `actions: ActionsMapping${idle.length > 0 ? ` & Record<${idle.join(" | ")}, {}>` : ""}`;
  const lists = Object.entries({
    unpublished: services
      .flatMap(({ actions }) => actions)
      .filter(({ visibility }) => visibility === "public" || visibility === "protected"),
    unprefixed: services.filter(({ prefix }) => prefix === ""),
  }).filter(([, list]) => list.length > 0);
  const mappings = [
    actions,
    "events: EventsMapping",
    ...(model.channels?.length ? ["channels: ChannelsMapping"] : []),
  ];
  if (lists.length === 0) return `{ ${mappings.join("; ")} }`;
  const union = (list: { name: string }[]) =>
    [...new Set(list.map(({ name }) => JSON.stringify(name)))].sort(compareText).join(" | ");
  return printBlock([...mappings, ...lists.map(([key, list]) => `${key}: ${union(list)}`)]);
}

/** A service with no action to call takes no entry in the mapping, but keeps its name, which others may depend on. */
const isIdle = ({ actions, open }: { actions: ActionContract[]; open: boolean }) =>
  actions.length === 0 && !open;

function groupByPrefix(model: Model) {
  const groups = new Map<string, { prefix: string; actions: ActionContract[]; open: boolean }>();
  for (const { prefix, actions, open } of model.services) {
    const group = groups.get(prefix) ?? { prefix, actions: [], open: false };
    groups.set(prefix, group);
    group.open ||= open;
    group.actions.push(...actions.filter((action) => action.visibility !== "private"));
    group.actions.sort((left, right) => compareText(left.localName, right.localName));
  }
  return [...groups.values()].sort((left, right) => compareText(left.prefix, right.prefix));
}

/** An alias, not an interface: only an alias fits an index signature such as `Record<string, unknown>`. */
function printDeclaration(name: string, { doc }: Declaration, text: string): string {
  return `${comment(doc)}export type ${name} = ${text};`;
}
