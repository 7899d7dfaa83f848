import type { Picture } from "./picture";

const [red, grey, blue] = ["#c62828", "#757575", "#1565c0"];

const fills = {
  service: "#ffffff",
  hub: "#e3f2fd",
  cycle: "#ffebee",
  external: "#eeeeee",
  code: "#eeeeee",
  unknown: "#fff3e0",
};

type Box = Picture["boxes"][number];

const borderOf = (look: Box["look"]) => (look === "cycle" ? red : grey);

/** Mermaid reads HTML and Markdown in a label, so all but plain characters go as entities. */
const mermaidText = (lines: string[]) =>
  `"${lines.map((line) => line.replace(/[^\p{L}\p{N} .()-]/gu, (each) => `#${each.codePointAt(0)};`)).join("<br>")}"`;

const mermaidArrows = { call: "-->", route: "==>", event: "-.->", channel: "-.->", dependency: "--o" };

export function printMermaid({ boxes, arrows, notes }: Picture): string {
  const looks = [...new Set(boxes.map(({ look }) => look))].sort();
  const inCycles = arrows.flatMap(({ isInCycle }, index) => (isInCycle ? index : []));
  const lines = [
    '%%{init: {"flowchart": {"nodeSpacing": 20, "rankSpacing": 120}}}%%',
    ...notes.map((note) => `%% ${note}`),
    ...boxes.map(({ id, lines, look }) => `${id}[${mermaidText(lines)}]:::${look}`),
    ...arrows.map(
      ({ from, to, kind, lines }) =>
        `${from} ${mermaidArrows[kind]}${lines.length > 0 ? `|${mermaidText(lines)}|` : ""} ${to}`,
    ),
    ...looks.map(
      (look) =>
        `classDef ${look} fill:${fills[look]},stroke:${borderOf(look)},color:#000${look === "unknown" ? ",stroke-dasharray:4" : ""}`,
    ),
    ...(inCycles.length > 0 ? [`linkStyle ${inCycles.join(",")} stroke:${red},stroke-width:2px`] : []),
  ];
  return ["flowchart LR", ...lines.map((line) => `  ${line}`)].join("\n");
}

/** Graphviz reads backslash escapes and entities in a label. */
const dotText = (lines: string[]) =>
  `"${lines
    .map((line) =>
      line
        .replace(/[\\"]/g, "\\$&")
        .replaceAll("&", "&amp;")
        .replace(/\p{Cc}/gu, " "),
    )
    .join("\\n")}"`;

const dotArrows = {
  call: [],
  route: ["penwidth=2"],
  event: ["style=dashed", `color="${blue}"`],
  channel: ["style=dashed", `color="${blue}"`, "penwidth=2"],
  dependency: ["arrowhead=odot"],
};

export function printDot({ boxes, arrows, notes }: Picture): string {
  const lines = [
    `graph [rankdir=LR, nodesep=0.15, ranksep=0.8, pack=true, fontname=Helvetica, label=${dotText(notes)}];`,
    'node [shape=box, style="rounded,filled", fontname=Helvetica, height=0.3];',
    `edge [color="${grey}", fontname=Helvetica, fontsize=10];`,
    ...boxes.map(
      ({ id, lines, look }) =>
        `${id} [label=${dotText(lines)}, fillcolor="${fills[look]}", color="${borderOf(look)}"${look === "unknown" ? ', style="rounded,filled,dashed"' : ""}];`,
    ),
    ...arrows.map(({ from, to, kind, lines, isInCycle }) => {
      const options = [
        ...dotArrows[kind],
        ...(isInCycle ? [`color="${red}"`] : []),
        ...(lines.length > 0 ? [`label=${dotText(lines)}`] : []),
      ];
      return `${from} -> ${to}${options.length > 0 ? ` [${options.join(", ")}]` : ""};`;
    }),
  ];
  return ["digraph services {", ...lines.map((line) => `  ${line}`), "}"].join("\n");
}
