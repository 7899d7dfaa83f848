/** A file in the form that the generator writes. */
export const generated = (actions, events) => `
  export interface ActionsMapping { ${actions} }
  export interface EventsMapping { ${events} }
  type Actions = ActionsMapping;
  type Events = EventsMapping;
  declare const contractsId: unique symbol;
  declare module "moleculer-contracts" {
    interface GeneratedContracts { [contractsId]: { actions: Actions; events: Events } }
  }
  import type {} from "moleculer-contracts";`;

export const shop = generated(
  `"v1.users": {
     get: (params: { id: string; withOrders?: boolean }) => { id: string; name: string };
     list: (params?: { limit?: number }) => string[];
   };
   orders: { count: (params: { userId: string }) => number };
   files: { read: (params: { path: string }) => string } & import("moleculer-contracts").UntypedService;`,
  `"user.created": { id: string; name: string }; "user.deleted": { id: string }; "cache.clean.*": unknown;`,
);
