import { setTimeout as sleep } from "node:timers/promises";
import { log } from "../log";

const pauseMilliseconds = 3_000;

/** Does a chore now and every few seconds, whether or not it fails. Returns the function that stops it. */
export function repeat(what: string, chore: () => Promise<void>): () => Promise<void> {
  const stop = new AbortController();
  async function loop(): Promise<void> {
    while (!stop.signal.aborted) {
      await chore().catch((err: unknown) => log().warn({ err }, `could not ${what}`));
      await sleep(pauseMilliseconds, undefined, { signal: stop.signal }).catch(() => undefined);
    }
  }
  const looping = loop();
  return () => {
    stop.abort();
    return looping;
  };
}
