const list = new Intl.ListFormat("en-GB");

export const listInWords = (items: readonly string[]): string => list.format(items);

export const countOf = (count: number, noun: string): string =>
  `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;

export interface TimeFormat {
  day: (date: Date | string) => string;
  /** With the time of day, and the name of the zone. */
  moment: (date: Date | string) => string;
}

function createTimeFormat(timeZone: string): TimeFormat {
  const day = new Intl.DateTimeFormat("en", { dateStyle: "medium", timeZone });
  const clock = new Intl.DateTimeFormat("en", {
    hour: "2-digit",
    minute: "2-digit",
    hourCycle: "h23",
    timeZoneName: "short",
    timeZone,
  });
  return {
    day: (date) => day.format(new Date(date)),
    // Joined here, because Safari puts "at" between the two where Node puts a comma, which breaks hydration.
    moment: (date) => `${day.format(new Date(date))}, ${clock.format(new Date(date))}`,
  };
}

const timeFormats: Record<string, TimeFormat> = {};

export const timeFormatIn = (zone: string): TimeFormat => (timeFormats[zone] ??= createTimeFormat(zone));

/** In UTC, wherever they run. For the reader's zone, use `<Time>` or `useTimeFormat()`. */
export const { day: formatDay, moment: formatMoment } = timeFormatIn("UTC");

export const daysFromNow = (days: number): string => new Date(Date.now() + days * 86_400_000).toISOString();
