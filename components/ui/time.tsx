"use client";

import { useSyncExternalStore, type ReactNode } from "react";
import { timeFormatIn, type TimeFormat } from "@/lib/format";

const never = (): (() => void) => () => undefined;
let readersZone: string | undefined;

/** Formats in the reader's zone. The server cannot know it, so its HTML, and hydration, are in UTC. */
export function useTimeFormat(): TimeFormat {
  const zone = useSyncExternalStore(
    never,
    () => (readersZone ??= Intl.DateTimeFormat().resolvedOptions().timeZone),
    () => "UTC",
  );
  return timeFormatIn(zone);
}

/** The day of an instant, or `withClock` its time too, in the reader's zone. */
export function Time({ of, withClock }: { of: Date | string; withClock?: boolean }): ReactNode {
  const { day, moment } = useTimeFormat();
  return <time dateTime={new Date(of).toISOString()}>{withClock ? moment(of) : day(of)}</time>;
}
