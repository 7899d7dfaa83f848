import type { Element, ImportShape, ObjectShape, Shape } from "../contracts/shape";
import { isKeyword } from "../contracts/shape-queries";
import { compareText } from "../support/compare";
import { comment, indent, propertyName, quote, templateText } from "./text";

/** How the surrounding file spells what a shape only points to. */
export interface Naming {
  reference(id: string): string;
  /** The imported type, without its type arguments. */
  imported(shape: ImportShape): string;
}

const widestLine = 80;

/** The TypeScript text of a shape. Lines after the first are indented as if the first began a line. */
export function printShape(shape: Shape, naming: Naming): string {
  const print = (part: Shape) => printShape(part, naming);
  const withArgs = (name: string, args: Shape[]) =>
    args.length > 0 ? `${name}<${args.map(print).join(", ")}>` : name;
  switch (shape.kind) {
    case "keyword":
      return shape.name;
    case "literal":
      if (typeof shape.value === "string") return quote(shape.value);
      return typeof shape.value === "number" && !Number.isFinite(shape.value)
        ? "number"
        : String(shape.value);
    case "bigint-literal":
      return `${shape.digits}n`;
    case "template": {
      const spans = shape.spans.map((span) => `\${${print(span)}}`);
      return `\`${shape.texts.map((text, index) => templateText(text) + (spans[index] ?? "")).join("")}\``;
    }
    case "array":
      return `${shape.readonly ? "readonly " : ""}${printOperand(shape.element, naming)}[]`;
    case "tuple":
      return `${shape.readonly ? "readonly " : ""}[${shape.elements.map((each) => printElement(each, naming)).join(", ")}]`;
    case "object":
      return printObject(shape, naming);
    case "union":
      return printUnion(shape.members, naming);
    case "intersection":
      return shape.members.map((member) => printOperand(member, naming)).join(" & ");
    case "function":
      return `(${shape.parameters.map((each, index) => printParameter(each, index, naming)).join(", ")}) => ${print(shape.result)}`;
    case "global":
      return withArgs(shape.name, shape.args);
    case "import":
      return shape.of === "symbol"
        ? `typeof ${naming.imported(shape)}`
        : withArgs(naming.imported(shape), shape.args);
    case "reference":
      return naming.reference(shape.id);
  }
}

function printOperand(shape: Shape, naming: Naming): string {
  const isLoose =
    shape.kind === "union" ||
    shape.kind === "intersection" ||
    shape.kind === "function" ||
    ((shape.kind === "array" || shape.kind === "tuple") && shape.readonly);
  return isLoose ? `(${printShape(shape, naming)})` : printShape(shape, naming);
}

function printElement({ shape, optional, rest }: Element, naming: Naming): string {
  if (rest) return `...${printOperand(shape, naming)}[]`;
  return optional ? `${printOperand(shape, naming)}?` : printShape(shape, naming);
}

function printParameter({ shape, optional, rest }: Element, index: number, naming: Naming): string {
  if (rest) return `...rest: ${printOperand(shape, naming)}[]`;
  return `arg${index}${optional ? "?" : ""}: ${printShape(shape, naming)}`;
}

/** Sorted, because the checker orders members by when it first met them. */
function printUnion(members: Shape[], naming: Naming): string {
  const rank = (member: Shape) => (isKeyword(member, "undefined") ? 2 : isKeyword(member, "null") ? 1 : 0);
  const number = (member: Shape) =>
    member.kind === "literal" && typeof member.value === "number" ? member.value : Infinity;
  const all = members
    .map((member) => ({
      member,
      text: (member.kind === "function" ? printOperand : printShape)(member, naming),
    }))
    .sort(
      (left, right) =>
        rank(left.member) - rank(right.member) ||
        number(left.member) - number(right.member) ||
        compareText(left.text, right.text),
    )
    .map(({ text }) => text);
  // Lists that differ only in their constraints read alike.
  const texts = [...new Set(all)];
  const line = texts.join(" | ");
  const rankedLast = members.filter(rank).length;
  if (line.length <= widestLine || line.includes("\n") || texts.length - rankedLast < 2) return line;
  return texts.join("\n  | ");
}

function printObject({ fields, indexes = [] }: ObjectShape, naming: Naming): string {
  const modifier = (isReadonly?: boolean) => (isReadonly ? "readonly " : "");
  const members = [
    ...fields.map(
      (field) =>
        `${comment(field.doc)}${modifier(field.readonly)}${propertyName(field.name)}${field.optional ? "?" : ""}: ${printShape(field.shape, naming)}`,
    ),
    ...indexes.map(
      (index) =>
        `${modifier(index.readonly)}[key: ${printShape(index.key, naming)}]: ${printShape(index.value, naming)}`,
    ),
  ];
  const line = members.join("; ");
  return line && line.length <= widestLine && !line.includes("\n") ? `{ ${line} }` : printBlock(members);
}

/** Members between braces, one to a line. */
export function printBlock(members: string[]): string {
  return members.length === 0 ? "{}" : `{\n${members.map((member) => `${indent(member)};`).join("\n")}\n}`;
}
