// What passes between the command and the process that joins the cluster.

export interface JoinRequest {
  /** The folder whose Moleculer is used. */
  cwd: string;
  /** A transporter URL or name. It takes the place of the config's. */
  url?: string;
  namespace?: string;
  /** A file of broker options, relative to `cwd`. */
  config?: string;
  /** In seconds. */
  timeout: number;
}

/** One list of services, as JSON that nothing has checked, and the nodes that announce it. */
export interface Announcement {
  nodes: string[];
  services: string;
}

export interface Notice {
  code: string;
  message: string;
}

export type JoinMessage =
  /** The options are loaded, and the time to connect starts. */
  | { kind: "joining"; address: string }
  | { kind: "read"; announcements: Announcement[]; warnings: Notice[] }
  | ({ kind: "failed" } & Notice);
