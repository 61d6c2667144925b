import { z } from "zod";
import { id, line } from "./common";

const name = line("a name", 100);
const slug = z
  .string()
  .trim()
  .toLowerCase()
  .max(48, "Use at most 48 characters.")
  .regex(/^[a-z0-9]+(-[a-z0-9]+)*$/, "Use letters and digits, with single hyphens between them.");

export const createOrgInput = z.strictObject({ name, slug: slug.optional() });
export const updateOrgInput = z.strictObject({ orgId: id, name: name.optional(), slug: slug.optional() });

/** Leaves room for a suffix. A name with no Latin letter or digit gives "org". */
export function slugFrom(text: string, fallback = "org"): string {
  const words = text
    .normalize("NFKD")
    .replace(/[\p{M}'’]/gu, "")
    .toLowerCase()
    .match(/[a-z0-9]+/g);
  return words?.join("-").slice(0, 40).replace(/-$/, "") ?? fallback;
}
