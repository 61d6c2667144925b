const list = new Intl.ListFormat("en-GB");
// One zone, so that the server and the browser render the same text.
const day = new Intl.DateTimeFormat("en", { dateStyle: "medium", timeZone: "UTC" });

export const listInWords = (items: readonly string[]): string => list.format(items);

export const formatDay = (date: Date | string): string => day.format(new Date(date));

export const countOf = (count: number, noun: string): string =>
  `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;

const moment = new Intl.DateTimeFormat("en", {
  dateStyle: "medium",
  timeStyle: "short",
  hourCycle: "h23",
  timeZone: "UTC",
});

export const formatMoment = (date: Date | string): string => `${moment.format(new Date(date))} UTC`;

export const daysFromNow = (days: number): string => new Date(Date.now() + days * 86_400_000).toISOString();
