import fc from "fast-check";

/** The declarations that the expressions below use. What is exported can be named by the contracts. */
export const declarations = `
  declare const tag: unique symbol;
  export type Branded<Type, Name> = Type & { [tag]: Name };
  export type Id = Branded<string, "id">;
  export enum Colour { Red = "red", Blue = "blue" }
  enum Level { Low, High }
  export class Box<Item> { constructor(public item: Item) {} get first() { return this.item; } open() { return 1; } }
  class Crate<Item> { constructor(public item: Item) {} get first() { return this.item; } }
  class Stamp<Item> { constructor(public item: Item) {} toJSON() { return { stamped: this.item }; } }
  class Fault<Item> extends Error { constructor(public item: Item) { super("failed"); } }
  class Bag<Item> extends Map<string, number> { constructor(public item: Item) { super(); } }
  class Pile<Item> extends Array<Item> {}
  interface List<Item> extends Array<Item> {}
  interface Labelled<Item> extends Crate<Item> {}
  interface Tree<Item> { item: Item; children: Tree<Item>[] }
  const pile = <Item>(item: Item) => { const made = new Pile<Item>(); made.push(item); return made; };
  const list = <Item>(item: Item): List<Item> => [item];
  const tree = <Item>(item: Item): Tree<Item> => ({ item, children: [{ item, children: [] }] });
  const pair = <A, B>(a: A, b: B): [A, B] => [a, b];
  const table = <Item>(item: Item): Record<string, Item> => ({ key: item });
  const mixed = <Item>(item: Item) => ({ name: item, key: 1 }) as { name: Item } & { [key: string]: Item | number };
  const either = <A, B>(a: A, b: B, isFirst: boolean): A | B => (isFirst ? a : b);
  const maybe = <Item>(item: Item, isThere: boolean): { item?: Item } => (isThere ? { item } : {});
  const omitting = <Item>(item: Item): Pick<Crate<Item>, "item" | "first"> => new Crate(item);
  const inheriting = <Item>(item: Item): Labelled<Item> => new Crate(item);`;

const leaves = fc.constantFrom(
  '"text"',
  "1.5",
  "true",
  "null",
  "undefined",
  '("the id" as Id)',
  "Colour.Red",
  "Level.High",
  "new Date(0)",
  'Buffer.from("a")',
  "new Uint8Array(1)",
  "/a/",
  'new URL("http://127.0.0.1/")',
  "(() => 1)",
  '("only" as const)',
);

const holders = [
  "({ a: $ })",
  "[$]",
  "([$] as const)",
  "new Box($)",
  "new Crate($)",
  "new Stamp($)",
  "new Fault($)",
  "new Bag($)",
  "pile($)",
  "list($)",
  "tree($)",
  "table($)",
  "mixed($)",
  "maybe($, true)",
  "maybe($, false)",
  "omitting($)",
  "inheriting($)",
  "Object.freeze(new Crate($))",
  "Object.assign(new Crate($), { more: 1 })",
  'new Map([["key", $]])',
  "new Set([$])",
  "({ get a() { return $; } })",
  "pair($, $)",
  "({ a: $, b: $ })",
  "either($, $, true)",
  "either($, $, false)",
];

/** Expressions, whose types the compiler infers. */
export const { result: results } = fc.letrec((tie) => ({
  result: fc.oneof({ maxDepth: 3, depthSize: "large" }, leaves, {
    weight: 4,
    arbitrary: fc
      .tuple(fc.constantFrom(...holders), tie("result"), tie("result"))
      .map(([holder, ...parts]) => holder.replace(/\$/g, () => parts.shift())),
  }),
}));

/** Source for a function that spells a real value as an expression of its narrowest type. */
export const spelling = `function spell(value: any): string {
  if (value === "the id") return "(null! as Own.Id)";
  if (value === "red") return "Own.Colour.Red";
  if (typeof value === "function") return "(() => 1)";
  if (typeof value !== "object" || value === null) return String(JSON.stringify(value));
  if (Array.isArray(value)) return "[" + Array.from(value, spell) + "]";
  if (/^(Fault|Bag)$/.test(value.constructor.name))
    return "withItem(new " + (value instanceof Map ? "Map<string, number>()" : "Error()") + ")";
  if (value instanceof Map || value instanceof Set) return "new " + value.constructor.name + "(" + spell([...value]) + ")";
  if (/^(Date|Buffer|Uint8Array|RegExp|URL)$/.test(value.constructor.name)) return "(null! as " + value.constructor.name + ")";
  const keys = [...Object.keys(value), ...(value.constructor === Object ? [] : Object.getOwnPropertyNames(value.constructor.prototype))];
  const member = (key: string) => (key === "toJSON" ? "() => (" + spell(value.toJSON()) + ")" : spell(value[key]));
  return "{" + keys.filter((key) => key !== "constructor").map((key) => JSON.stringify(key) + ":" + member(key)) + "}";
}`;
