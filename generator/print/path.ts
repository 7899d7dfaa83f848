import { isIdentifier, quote } from "./text";

/** `["items", "[]", "unit price"]` under `params` gives `params.items[]["unit price"]`. `*` is any key. */
export function printPath(root: string, steps: string[]): string {
  const print = (step: string) =>
    /^\[\d*\]$/.test(step) ? step : step === "*" || isIdentifier(step) ? `.${step}` : `[${quote(step)}]`;
  return root + steps.map(print).join("");
}
