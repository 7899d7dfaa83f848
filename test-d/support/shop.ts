import type { UntypedService } from "moleculer-contracts";

export type User = { id: string; name: string };
export type Order = { id: number; total: number };

export type Post = { id: string; author: string | User; editor?: string | User };
export type StoredPost = { id: string; author: string; editor?: string };
type Name = "author" | "editor" | (string & {});
type Populate = Name | readonly Name[] | [];
type Population = {
  "~population"?: {
    entity: Post;
    usual: StoredPost;
    stored: StoredPost;
    populated: { author: User; editor: User };
  };
};

/** Actions whose params choose the result. */
export interface Database {
  tags: {
    get: ((params: { id: string; mapping?: false }) => Order) &
      ((params: { id: readonly string[]; mapping?: false }) => Order[]) &
      ((params: { mapping: true }) => Record<string, Order>) &
      ((params: {
        id: string | string[];
        mapping?: boolean;
        note?: string;
      }) => Order | Order[] | Record<string, Order>);
    find: ((params: { mapping?: undefined }) => Order[]) &
      ((params?: { mapping?: string; limit?: number }) => Order[] | Record<string, Order>);
  };
  posts: {
    get: ((params: { id: string }) => Post | null) &
      ((params: { id: string | string[]; populate?: Populate }) => Post | null | Post[]) &
      Population;
    list: ((params?: { populate?: Populate }) => { rows: Post[]; total: number }) & Population;
  };
}

export interface Actions {
  "v1.users": {
    get: (params: { id: string; withOrders?: boolean | undefined }) => User;
    list: (params?: { limit?: number }) => User[];
    "admin.ban": (params: { id: string; reason: string }) => void;
  };
  v1: { about: () => string };
  orders: {
    get: (params: { id: number }) => Promise<Order>;
    count: (params: { userId?: string }) => number;
    reset: (params?: object) => boolean;
    404: () => "not found";
  };
  shapes: {
    union: (params: { kind: "a"; a: 1 } | { kind: "b"; b: 2 }) => "a" | "b";
    array: (params: string[]) => string;
    anything: (params: any) => any;
    unknown: (params: unknown) => unknown;
    open: (params: { id: string; [key: string]: unknown }) => null;
    fail: () => never;
  };
  "staging.search": { find: (params: { text: string }) => string[] };
  "": { ping: () => "pong"; "auth.login": (params: { token: string }) => User };
  billing: UntypedService;
  partial: { known: (params: { id: string }) => number } & UntypedService;
  idle: {};
}

export interface Events {
  "user.created": User;
  "user.deleted": { id: string; hard: boolean };
  "user.mail.sent": { to: string };
  "order.created": Order;
  "order.touched": { at?: number };
  tick: unknown;
  stopped: void;
  "cache.clean.*": { keys: string[] };
  "audit.**": unknown;
  "*.expired": { at: number };
  "**": unknown;
  "*": unknown;
  "*.*": unknown;
}
