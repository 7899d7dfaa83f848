import { Stream } from "node:stream";
import { inspect } from "node:util";
import moleculer from "moleculer";
import imported from "./imported.js";

Object.assign(imported, { moleculer, node: { Stream, inspect } });
