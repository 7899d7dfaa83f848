/** A bracket that is open at the cursor. */
export interface Frame {
  bracket: string;
  /** The dotted name before a `(`: `this.broker.call`. */
  callee: string;
  /** The key whose value this is, in the object around it. */
  key: string | undefined;
  /** The string in each argument, item or member so far; the last is the one being written. */
  strings: (string | undefined)[];
  /** In an object: its keys so far, each with its value if that is a string. */
  members: Map<string, string | undefined>;
  /** In an object: the key whose value is being written. */
  pending: string | undefined;
}

export interface Cursor {
  /** Innermost first. */
  frames: Frame[];
  /** The word, or the content of the string, that is being typed. */
  start: number;
  isInString: boolean;
  /** The dotted name before that word: `this.actions.`. */
  lead: string;
}

const token =
  /\/\/.*|\/\*[\s\S]*?(?:\*\/|$)|"(?:[^"\\\n]|\\.)*"?|'(?:[^'\\\n]|\\.)*'?|`(?:[^`\\]|\\[\s\S])*`?|(?<=[=(,:&|!?]\s*)\/(?:[^/\\\n[]|\\.|\[[^\]\n]*\])+\/|(?<=\w)<(?:[^<>()\n]|<[^<>\n]*>)*>(?=\()|(?:[\w$]|\??\.)+|\S/g;

/** Where the cursor is, by the text before it alone, which need not parse: a line is half-typed when it is completed. */
export function cursorAt(text: string, offset: number): Cursor | undefined {
  const frames: Frame[] = [];
  let last = { text: "", index: 0 };
  for (const { 0: word, index } of text.slice(0, offset).matchAll(token)) {
    const [frame] = frames;
    const isLast = index + word.length === offset;
    if (/^\/[/*]/.test(word) && isLast && !word.endsWith("*/")) return undefined;
    if (/^(?:\/[/*]|<.)/.test(word)) continue;
    const isString = /^["'`]/.test(word);
    if (isString && isLast && (word.length === 1 || word.at(-1) !== word[0]))
      return { frames, start: index + 1, isInString: true, lead: "" };
    if (/^[([{]$/.test(word))
      frames.unshift({
        bracket: word,
        callee: last.text.replaceAll("?", ""),
        key: frame?.pending,
        strings: [undefined],
        members: new Map(),
        pending: undefined,
      });
    else if (/^[)\]}]$/.test(word)) frames.shift();
    else if (frame && (word === "," || word === ":")) {
      const key = last.text.replace(/^["'`]|["'`]$/g, "");
      if (frame.bracket === "{" && frame.pending === undefined) frame.members.set(key, undefined);
      frame.pending = word === "," ? undefined : (frame.pending ?? key);
      if (word === ",") frame.strings.push(undefined);
    } else if (frame && isString) {
      frame.strings[frame.strings.length - 1] = word.slice(1, -1);
      if (frame.pending !== undefined) frame.members.set(frame.pending, word.slice(1, -1));
    }
    last = { text: word, index };
  }
  const typed = last.index + last.text.length === offset && /^[\w$.?]/.test(last.text) ? last.text : "";
  const lead = typed.slice(0, typed.lastIndexOf(".") + 1);
  return { frames, start: offset - typed.length + lead.length, isInString: false, lead };
}
