/** A Markdown table with aligned columns. */
export function table(header, rows) {
  const cells = [header, ...rows].map((row) => row.map(String));
  const widths = header.map((_, column) => Math.max(3, ...cells.map((row) => row[column].length)));
  const line = (row) => `| ${row.map((cell, column) => cell.padEnd(widths[column])).join(" | ")} |`;
  return [cells[0], widths.map((width) => "-".repeat(width)), ...cells.slice(1)].map(line).join("\n");
}

export const count = (value) => value.toLocaleString("en-US");
export const milliseconds = (seconds) => `${count(Math.round(seconds * 1000))} ms`;

/** A difference of two runs can be lost in their noise, and then gives no ratio. */
export const ratio = (value, peer) => (value > 0 && peer > 0 ? (value / peer).toFixed(2) : "-");

/** Says on a terminal what is being measured, and leaves a pipe to the tables. */
export function progress(text) {
  if (process.stderr.isTTY) process.stderr.write(`${text}\n`);
}
