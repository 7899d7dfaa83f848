import type {} from "moleculer-contracts";

declare module "moleculer-contracts" {
  interface Meta {
    user?: { id: string; role?: string };
  }
  interface Locals {
    checkedBy?: string;
  }
  interface ActionOptions {
    roles?: readonly string[];
  }
}
