import type { Override } from "./deep-merge";

type Trim<Text> = Text extends ` ${infer Rest}`
  ? Trim<Rest>
  : Text extends `${infer Rest} `
    ? Trim<Rest>
    : Text;

type Literal<Text> = Text extends `${infer Value extends number | boolean}` ? Value : Text;

type Flag<Text> = Text extends `${infer Key}:${infer Value}`
  ? { [Name in Trim<Key> & string]: Literal<Trim<Value>> }
  : Text extends `no-${infer Key}`
    ? { [Name in Key]: false }
    : { [Name in Text & string]: true };

type Flags<Text> = Text extends `${infer First}|${infer Rest}`
  ? Override<Flags<Rest>, Flag<Trim<First>>>
  : Flag<Trim<Text>>;

type Head<Text> = Text extends `${infer Item}[]` ? { type: "array"; items: Item } : { type: Text };

/** `"string[]|optional"` gives `{ type: "array"; items: "string"; optional: true }`. */
export type Shorthand<Text> = Text extends `${infer Type}|${infer Rest}`
  ? Override<Flags<Rest>, Head<Trim<Type>>>
  : Head<Trim<Text>>;
