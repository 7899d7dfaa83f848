import type { UntypedService } from "moleculer-contracts";

export type User = { id: string; name: string };

interface Actions {
  "v1.users": {
    get: (params: { id: string; filter?: { city: string } }) => User;
    list: (params?: { limit?: number }) => User[];
    ban: (params: { id: string }) => boolean;
  };
  orders: { count: (params: { userId: string }) => number; "admin.purge": () => void };
  internal: { sync: () => void };
  mailer: {};
  billing: UntypedService;
  "": { ping: () => "pong" };
}

interface Events {
  "user.created": User;
  "order.paid": { total: number };
}

declare const contractsId: unique symbol;

declare module "moleculer-contracts" {
  interface GeneratedContracts {
    [contractsId]: {
      actions: Actions;
      events: Events;
      unpublished: "v1.users.ban" | "internal.sync";
      unprefixed: "health";
    };
  }
  interface Meta {
    user?: { id: string; roles: string[] };
  }
  interface Locals {
    startedAt?: number;
  }
  interface Headers {
    language?: string;
  }
  interface ActionOptions {
    roles?: readonly ("admin" | "editor")[];
  }
}
