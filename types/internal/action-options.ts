import type Moleculer from "moleculer";
import type { Without } from "./basics";

/** What an action may hold beside its name and handler. */
export interface ActionOptions extends Without<Moleculer.ActionSchema, "name" | "handler"> {}
