const widest = 110;

/** A string, a template, an arrow, or any one character. */
const token = /"(?:[^"\\]|\\.)*"|`(?:[^`\\]|\\.)*`|=>|[\s\S]/g;

interface Group {
  open: number;
  close: number;
  depth: number;
  /** The offsets of the `;` and `,` directly inside it. */
  separators: number[];
}

/** Breaks the lines of type text that are too long, between union members or inside the outermost brackets. */
export function breakLongLines(text: string): string {
  return filled(text.split("\n").flatMap(broken)).join("\n");
}

function broken(line: string): string[] {
  if (line.length <= widest || /^\s*(?:\/[*/]|\*)/.test(line)) return [line];
  const margin = /^ */.exec(line)?.[0] ?? "";
  const { groups, bars } = structureOf(line);
  const cut = (offsets: number[]) =>
    offsets.map((start, index) => line.slice(start, offsets[index + 1]).trim());
  const size = ({ open, close }: Group) => close - open;
  // Parentheses hold one thing, so what is inside them is broken in their place.
  const [group] = groups
    .filter(({ open }) => line[open] !== "(")
    .sort((left, right) => size(right) - size(left));

  // A line that goes on with a union is indented already.
  const inner = /^ *[|&] /.test(line) ? margin : `${margin}  `;
  if (bars.length > 0 && (!group || size(group) < line.length / 2)) {
    const [head = "", ...members] = cut([0, ...bars]);
    return [margin + head, ...members.map((member) => inner + member)].flatMap(broken);
  }
  if (!group || size(group) < 12) return [line];
  const items = cut([group.open + 1, ...group.separators.map((offset) => offset + 1), group.close]).slice(
    0,
    -1,
  );
  const isBlock = line[group.open] === "{" && !line.startsWith("import");
  const lines = items.map(
    (item, index) => `${margin}  ${item}${isBlock && index === items.length - 1 ? ";" : ""}`,
  );
  return [line.slice(0, group.open + 1), ...lines, margin + line.slice(group.close)].flatMap(broken);
}

/** Joins the lines of a union again where each holds a mere literal, as many as fit. */
function filled(lines: string[]): string[] {
  const joined: string[] = [];
  for (const line of lines) {
    const longer = `${joined.at(-1)} ${line.trim()}`;
    if (joined.at(-1)?.endsWith('"') && /^ *\| "[^"]*";?$/.test(line) && longer.length <= widest)
      joined.splice(-1, 1, longer);
    else joined.push(line);
  }
  return joined;
}

/** The brackets that open and close on a line, and the `|` and `&` that stand in the fewest of them. */
function structureOf(line: string): { groups: Group[]; bars: number[] } {
  const groups: Group[] = [];
  const open: Group[] = [];
  const operators: { offset: number; holder: Group | undefined }[] = [];
  for (const { 0: text, index: offset } of line.matchAll(token)) {
    if (/^[{[(<]$/.test(text)) open.push({ open: offset, close: -1, depth: open.length, separators: [] });
    else if (/^[}\])>]$/.test(text)) {
      const group = open.pop();
      if (group) groups.push(Object.assign(group, { close: offset }));
    } else if (text === ";" || text === ",") open.at(-1)?.separators.push(offset);
    else if ((text === "|" || text === "&") && line.slice(0, offset).trim() !== "")
      operators.push({ offset, holder: open.at(-1) });
  }
  const outside = operators.filter(({ holder }) => !holder || holder.close < 0 || line[holder.open] === "(");
  const least = Math.min(...outside.map(({ holder }) => holder?.depth ?? -1));
  return {
    groups,
    bars: outside.filter(({ holder }) => (holder?.depth ?? -1) === least).map(({ offset }) => offset),
  };
}
