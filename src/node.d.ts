export { Stream } from "node:stream";
export { inspect } from "node:util";
