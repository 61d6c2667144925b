import { importLimits } from "@/lib/schemas/invitation";
import type { RoleGraph } from "@/lib/access";
import { tooLarge } from "@/server/errors";
import { parseAddress } from "./address";
import { findEntries, type Entry } from "./entries";
import { readText } from "./read-text";
import { readWorkbook } from "./read-workbook";
import { cleanCell, unreadable, type TableRow } from "./table";

export interface ImportRow {
  line: number;
  email: string;
  name: string | null;
  roleIds: string[];
  problem: string | null;
}

export function decodeBase64(fileBase64: string): Buffer {
  const text = fileBase64.replace(/^data:[^,]{0,200},/, "");
  if (/[^\w+/=\s-]/.test(text)) throw unreadable("The file must be sent in base64.");
  const bytes = Buffer.from(text, "base64");
  if (bytes.length > importLimits.bytes) throw tooLarge("An import can be at most 5 MB. Split the file.");
  return bytes;
}

/** By its first bytes, never by its name. */
async function readTable(bytes: Buffer): Promise<TableRow[]> {
  const start = bytes.toString("hex", 0, 4);
  if (start === "d0cf11e0")
    throw unreadable(
      "This is an old .xls workbook, or one with a password. Save it as CSV, or as xlsx with no password.",
    );
  return start === "504b0304" ? readWorkbook(bytes) : readText(bytes);
}

const fold = (name: string): string => cleanCell(name).normalize("NFKC").toLowerCase().replace(/\.$/, "");

const shorten = (text: string): string => (text.length > 80 ? `${text.slice(0, 80).toWellFormed()}…` : text);

/** The rows of a file, with the problems that the file alone shows. */
export async function parseImport(
  bytes: Buffer,
  roles: RoleGraph,
  defaultRoleIds: string[],
): Promise<ImportRow[]> {
  const all = [...roles.values()];
  const byName = new Map([
    ...all.map(({ key, id }) => [key, id] as const),
    ...all.map(({ name, id }) => [fold(name), id] as const),
  ]);
  const namesIn = (cell: string): string[] =>
    byName.has(fold(cell))
      ? [cell]
      : cell
          .split(/[,;|+/&]| and /, 51)
          .map((name) => name.trim())
          .filter(Boolean);
  const isKnown = (name: string): boolean => byName.has(fold(name));
  const firstLines = new Map<string, number>();

  function toRow({ line, address, name: given, role, problem }: Entry): ImportRow {
    const parsed = parseAddress(address);
    const name = given || parsed?.name || null;
    const named = namesIn(role);
    const roleIds = role
      ? [...new Set(named.flatMap((each) => byName.get(fold(each)) ?? []))]
      : defaultRoleIds;

    function findProblem(): string | null {
      if (!parsed)
        return address ? `"${shorten(address)}" is not an email address.` : "This line has no email address.";
      const unknown = named.find((each) => !isKnown(each));
      if (unknown) return `There is no role "${shorten(unknown)}".`;
      if (roleIds.length === 0) return "This line names no role, and no default role is chosen.";
      if (name && name.length > 100) return "The name is longer than 100 characters.";
      if (firstLines.has(parsed.email))
        return `This address is already on line ${firstLines.get(parsed.email)}.`;
      firstLines.set(parsed.email, line);
      return null;
    }
    return {
      line,
      email: parsed?.email ?? shorten(address),
      name: name && (name.length > 100 ? shorten(name) : name),
      roleIds,
      problem: problem ?? findProblem(),
    };
  }
  return findEntries(await readTable(bytes), (cell) => namesIn(cell).every(isKnown)).map(toRow);
}
