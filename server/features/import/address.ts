import { email } from "@/lib/schemas/common";

export interface Address {
  email: string;
  name: string;
}

/** `name@example.com` or `Name <name@example.com>`, with what mail programs and spreadsheets put around it. */
export function parseAddress(cell: string): Address | undefined {
  if (cell.length > 600 || !cell.includes("@")) return undefined;
  const [, name = "", bracketed] = /^("[^"]*"|'[^']*'|[^@<>]*|[^\s<>,;]+) ?<([^<>]+)>[,;]?$/.exec(cell) ?? [];
  const bare = (bracketed ?? cell).trim().replace(/^(mailto:|=?"|')|["',;]$/gi, "");
  const { data } = email.safeParse(bare);
  return data
    ? { email: data, name: name.includes("@") ? "" : name.replace(/^[\s"']+|[\s"',;]+$/g, "") }
    : undefined;
}
