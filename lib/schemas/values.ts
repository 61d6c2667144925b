// Schemas for the column types of a resource. Each takes its own output, so a form and its procedure can share one.
import { z } from "zod";

const rangeRule = "Enter a number from -2,147,483,648 to 2,147,483,647.";
export const integer = z
  .number("Enter a whole number.")
  .min(-(2 ** 31), rangeRule)
  .max(2 ** 31 - 1, rangeRule)
  .int("Enter a whole number.");

export const real = z.number("Enter a number, such as 12.5.");

const inRange = (iso: string): boolean => /^[1-9]\d{3}-/.test(iso);
const yearRule = "Enter a year from 1000 to 9999.";

const momentRule = "Enter a date and a time.";
const isoMoment = z.union([z.iso.datetime({ offset: true }), z.iso.date()]);

/** An instant. A day alone means its midnight in UTC. Not the union itself, of which a form would show a branch's message. */
export const moment = z
  .string(momentRule)
  .refine((text) => !text.startsWith("+"), { error: yearRule, abort: true })
  .refine((text) => isoMoment.safeParse(text).success, momentRule)
  .transform((text) => new Date(text).toISOString())
  .refine(inRange, yearRule);

/** A day of the calendar, in no zone. It is stored and given back as its midnight in UTC. */
export const day = z
  .string("Enter a date.")
  .transform((text) => text.replace(/T00:00:00(\.000)?Z$/, ""))
  .pipe(z.iso.date("Enter a date."))
  .refine(inRange, yearRule)
  .transform((text) => `${text}T00:00:00.000Z`);
