import { header, standaloneHeader } from "../contracts/header";
import type { ActionContract, Model } from "../contracts/model";
import type { Declaration } from "../contracts/shape";
import { acceptsEmptyObject } from "../contracts/shape-queries";
import { compareText } from "../support/compare";
import { fail, type Place } from "../support/diagnostics";
import { limits } from "../support/limits";
import { relativePath } from "../support/paths";
import { nameTypes } from "./names";
import { comment, propertyName } from "./text";
import { type Naming, printBlock, printShape } from "./type-text";

/**
 * Each file registers under a symbol of its own, and the package intersects the entries. Had the open
 * interfaces extended ours directly, two files with one key in common (`api`, a shared event) would clash.
 */
const registration = (model: Model) => `declare const contractsId: unique symbol;
type Contracts = ${printEntry(model)};

declare module "moleculer-contracts" {
  interface GeneratedContracts {
    [contractsId]: Contracts;
  }
}`;

/**
 * The text of a contracts file, for a model that went through `link`. Given the file's path, each action
 * and event points to its source; without one, the file is standalone.
 */
export function printContracts(model: Model, outFile?: string): string {
  const naming = nameTypes(model);
  const source = (place?: Place) => (outFile && place ? relativePath(outFile, place.file) : undefined);
  const printAction = (action: ActionContract) => {
    const params = `params${acceptsEmptyObject(action.params, model.declarations) ? "?" : ""}`;
    const signature = `(${params}: ${printShape(action.params, naming)}) => ${printShape(action.result, naming)}`;
    return `${comment(action.doc, source(action.place))}${propertyName(action.localName)}: ${signature}`;
  };
  const groups = groupByPrefix(model);
  const services = groups.map(({ prefix, actions, open }) => {
    const known = open && actions.length === 0 ? [] : [printBlock(actions.map(printAction))];
    return `${propertyName(prefix)}: ${[...known, ...(open ? ["UntypedService"] : [])].join(" & ")}`;
  });
  const events = model.events.map(
    (event) =>
      `${comment(event.doc, source(event.place))}${propertyName(event.name)}: ${printShape(event.payload, naming)}`,
  );
  const declarations = Object.entries(model.declarations)
    .map(([id, declaration]) => ({ name: naming.reference(id), declaration }))
    .sort((left, right) => compareText(left.name, right.name))
    .map(({ name, declaration }) => printDeclaration(name, declaration, naming));
  // The import is needed even when it names nothing: an augmentation alone does not load its module.
  const ownImport = `import type {${groups.some((group) => group.open) ? " UntypedService " : ""}} from "moleculer-contracts";`;

  const text = `${[
    outFile ? header : standaloneHeader,
    [ownImport, ...naming.imports].join("\n"),
    `export interface ActionsMapping ${printBlock(services)}`,
    `export interface EventsMapping ${printBlock(events)}`,
    ...declarations,
    registration(model),
  ].join("\n\n")}\n`;
  if (text.length > limits.outputSize) {
    fail(
      "output-limit",
      `The contracts would be ${text.length} characters long, and the limit is ${limits.outputSize}. Generate one file for each group of services.`,
    );
  }
  return text;
}

/**
 * Beside the mappings stand the names that they cannot tell: the actions that a gateway does not serve, and
 * the services behind the key `""`. A list without names is left out, so readers must do without either.
 */
function printEntry({ services }: Model): string {
  const lists = Object.entries({
    unpublished: services
      .flatMap(({ actions }) => actions)
      .filter(({ visibility }) => visibility === "public" || visibility === "protected"),
    unprefixed: services.filter(({ prefix }) => prefix === ""),
  }).filter(([, list]) => list.length > 0);
  if (lists.length === 0) return "{ actions: ActionsMapping; events: EventsMapping }";
  const union = (list: { name: string }[]) =>
    [...new Set(list.map(({ name }) => JSON.stringify(name)))].sort(compareText).join(" | ");
  return printBlock([
    "actions: ActionsMapping",
    "events: EventsMapping",
    ...lists.map(([key, list]) => `${key}: ${union(list)}`),
  ]);
}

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
function printDeclaration(name: string, { shape, doc }: Declaration, naming: Naming): string {
  return `${comment(doc)}export type ${name} = ${printShape(shape, naming)};`;
}
