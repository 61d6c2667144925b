// A timeout cannot tell a slow statement from a database that hangs. So a timer looks for connections
// that wait in silence, and then asks the database itself. A query pays nothing for this.
import type pg from "pg";
import { log } from "../log";
import { probe, type Activity, type Finding } from "./probe";

const tickMilliseconds = 250;
const ticksOfSilence = 4;
/** One finding may come just before a statement starts, or just after it ends. */
const findingsToGiveUp = 3;
/** The lock may be held by the dead connection itself. No transaction of the app lasts this many seconds. */
const findingsWhileBlocked = 30;

interface Watched {
  bytesRead: number;
  silentTicks: number;
  /** How many times running the database had no statement that this connection could be waiting for. */
  unexplained: number;
}

export const noAnswer = (): Error =>
  Object.assign(new Error("The database does not answer."), { code: "08006" });

// pg's types leave these out.
const isWaiting = (client: pg.Client): boolean => !(client as { readyForQuery?: boolean }).readyForQuery;
const processOf = (client: pg.Client): number => (client as { processID?: number }).processID ?? 0;
const bytesReadBy = (client: pg.Client): number =>
  (client.connection.stream as { bytesRead?: number }).bytesRead ?? 0;

/** Watches this process's connections to one address. */
export class Watchdog {
  /** While it is true, new connections fail at once. */
  away = false;
  private readonly clients = new Map<pg.Client, Watched>();
  private timer?: NodeJS.Timeout;
  private ticksToNextProbe = 0;
  private probing = false;
  private heardSinceProbe = false;

  constructor(
    private readonly url: string | undefined,
    private readonly pastPooler: string | undefined,
  ) {}

  watch(client: pg.Client): void {
    this.clients.set(client, { bytesRead: 0, silentTicks: 0, unexplained: 0 });
    client.connection.once("end", () => this.clients.delete(client));
    this.timer ??= setInterval(() => this.tick(), tickMilliseconds).unref();
  }

  private tick(): void {
    for (const [client, watched] of this.clients) {
      const bytesRead = bytesReadBy(client);
      const heard = bytesRead !== watched.bytesRead;
      // A pooler's greeting says nothing of the database, so only an answer to a statement counts.
      if (heard && watched.bytesRead > 0 && !isWaiting(client)) this.heardSinceProbe = true;
      if (!heard && isWaiting(client)) watched.silentTicks++;
      else Object.assign(watched, { bytesRead, silentTicks: 0, unexplained: 0 });
    }
    if (this.probing || --this.ticksToNextProbe > 0) return;
    if (this.away || this.silent().length > 0) void this.investigate();
    else if (this.clients.size === 0) this.timer = void clearInterval(this.timer);
  }

  private silent(): [pg.Client, Watched][] {
    return [...this.clients].filter(([, { silentTicks }]) => silentTicks >= ticksOfSilence);
  }

  private async investigate(): Promise<void> {
    this.probing = true;
    this.heardSinceProbe = false;
    const direct = this.pastPooler && !this.away ? probe(this.pastPooler) : undefined;
    const finding = await probe(this.url);
    if (finding.answered) this.onAnswer(finding);
    else if (!this.away && !(finding.admitted && (await isWorking(direct))) && !this.heardSinceProbe)
      this.onAway();
    this.ticksToNextProbe = this.away ? 1 : ticksOfSilence;
    this.probing = false;
  }

  /** After a failover, or when a firewall forgets it, one connection is dead though new ones work. */
  private onAnswer({ working, blocked, idle }: Activity): void {
    if (this.away) log().info("the database answers again");
    this.away = false;
    for (const [client, watched] of this.silent()) {
      // A pooler makes its clients' process ids up, so behind one any statement may be this connection's.
      const isIdle = idle.includes(processOf(client));
      watched.unexplained = working && !isIdle ? 0 : watched.unexplained + 1;
      const limit = blocked && !isIdle ? findingsWhileBlocked : findingsToGiveUp;
      if (watched.unexplained >= limit) client.connection.stream.destroy(noAnswer());
    }
  }

  private onAway(): void {
    log().error("the database does not answer");
    this.away = true;
    for (const client of this.clients.keys()) client.connection.stream.destroy(noAnswer());
  }
}

/** A pooler whose connections are all taken by slow statements keeps a probe waiting too. */
async function isWorking(direct: Promise<Finding> | undefined): Promise<boolean> {
  const finding = await direct;
  return finding?.answered === true && finding.working;
}
