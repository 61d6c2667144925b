import pg from "pg";
import { singleton } from "../singleton";
import { noAnswer, Watchdog } from "./watchdog";

export interface WatchedConfig extends pg.PoolConfig {
  /** The same database without the pooler that `connectionString` leads through. */
  pastPooler?: string;
}

const watchdogs = singleton("watchdogs", () => new Map<string | undefined, Watchdog>());

type Connected = (error: Error) => void;

/** A connection that fails within seconds when the database hangs, however long a statement may take. */
export class WatchedClient extends pg.Client {
  private readonly watchdog: Watchdog;

  constructor(config: WatchedConfig = {}) {
    super(config);
    const { connectionString, pastPooler } = config;
    this.watchdog = watchdogs().get(connectionString) ?? new Watchdog(connectionString, pastPooler);
    watchdogs().set(connectionString, this.watchdog);
  }

  override connect(): Promise<pg.Client>;
  override connect(done: Connected): void;
  override connect(done?: Connected): Promise<pg.Client> | void {
    if (this.watchdog.away) return done ? process.nextTick(done, noAnswer()) : Promise.reject(noAnswer());
    this.watchdog.watch(this);
    return done ? super.connect(done) : super.connect();
  }
}
