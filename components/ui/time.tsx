"use client";

import type { ReactNode } from "react";
import { timeFormatIn, type TimeFormat } from "@/lib/format";
import { useHydrated } from "./use-hydrated";

let readersZone: string | undefined;

/** Formats in the reader's zone. The server cannot know it, so its HTML, and hydration, are in UTC. */
export function useTimeFormat(): TimeFormat {
  return timeFormatIn(
    useHydrated() ? (readersZone ??= Intl.DateTimeFormat().resolvedOptions().timeZone) : "UTC",
  );
}

/** The day of an instant, or `withClock` its time too, in the reader's zone. */
export function Time({ of, withClock }: { of: Date | string; withClock?: boolean }): ReactNode {
  const { day, moment } = useTimeFormat();
  return <time dateTime={new Date(of).toISOString()}>{withClock ? moment(of) : day(of)}</time>;
}
