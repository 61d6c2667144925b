/** Events say only that something is worth asking for again, through the usual guards. */
export type LiveEvent =
  /** Anything may have been missed: sent on connecting, and after any gap. */
  | { type: "sync" }
  /** The listener's own roles, teams or organizations have changed. */
  | { type: "access" }
  /** A record that the listener can read, or could until now, has changed. */
  | { type: "change"; orgId: string; resource: string };
