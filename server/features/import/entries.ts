// Finds the address, name and role in each row of a table, with a header or without.
import { importLimits } from "@/lib/schemas/invitation";
import { parseAddress } from "./address";
import { headerScore, titleOf, type Title } from "./header";
import { mostColumns, tooManyRows, unreadable, type TableRow } from "./table";

export interface Entry {
  line: number;
  address: string;
  name: string;
  role: string;
  problem?: string;
}

interface Layout {
  address: number;
  name: number[];
  role?: number;
}

const hasAt = ({ cells }: TableRow): boolean => cells.some((cell) => cell.includes("@"));

const holdsAddresses = (rows: TableRow[], column: number): boolean =>
  rows.some(({ cells }) => cells[column]?.includes("@"));

function layoutOfHeader({ line, cells }: TableRow, body: TableRow[]): Layout {
  // Contact exports have several address columns, most of them empty or holding a label.
  const counts = (title: Title, index: number): boolean =>
    !title.startsWith("email") || holdsAddresses(body, index) || !body.some(hasAt);
  function find(...wanted: Title[]): number | undefined {
    const columns =
      wanted
        .map((title) =>
          cells.flatMap((cell, index) => (titleOf(cell) === title && counts(title, index) ? index : [])),
        )
        .find(({ length }) => length > 0) ?? [];
    const [first, second] = columns.map((index) => cells[index]);
    if (second)
      throw unreadable(
        `Line ${line} has both "${first}" and "${second}", and either could be meant. Rename or remove one.`,
      );
    return columns[0];
  }
  const [whole, first, last] = [find("name"), find("firstName"), find("lastName")];
  // Beside a first name alone, "Name" is the surname.
  const name =
    first === undefined || (whole !== undefined && last !== undefined)
      ? [whole ?? last]
      : [first, last ?? whole];
  return {
    address: find("email", "emailLike") ?? 0,
    name: name.filter((index) => index !== undefined),
    role: find("role", "roleLike"),
  };
}

/** With no header, a column is known by what most of it holds. */
function guessLayout(rows: TableRow[], isRole: (cell: string) => boolean): Layout {
  const data = rows.filter(hasAt);
  const width = Math.min(mostColumns, Math.max(...data.map(({ cells }) => cells.length)));
  const kinds = Array.from({ length: width }, (_, index) => {
    const filled = data.map(({ cells }) => cells[index] ?? "").filter(Boolean);
    const mostly = (test: (cell: string) => boolean): boolean =>
      filled.filter(test).length * 2 >= filled.length;
    if (filled.length === 0 || mostly((cell) => !/\p{L}/u.test(cell))) return "other";
    return mostly((cell) => cell.includes("@")) ? "address" : mostly(isRole) ? "role" : "name";
  });
  function find(kind: string, what: string): number | undefined {
    const [first, second] = kinds.flatMap((found, index) => (found === kind ? index : []));
    if (first !== undefined && second !== undefined) {
      throw unreadable(
        `Columns ${first + 1} and ${second + 1} could both hold the ${what}. Add a header line, such as: Email, Name, Role.`,
      );
    }
    return first;
  }
  const [address, name, role] = [
    find("address", "address"),
    find("name", "name or the role"),
    find("role", "role"),
  ];
  if (address === undefined)
    throw unreadable("No column holds mostly addresses. Add a header line, such as: Email, Name, Role.");
  return { address, name: name === undefined ? [] : [name], role };
}

/** Addresses side by side, as copied from a mail. Two or more rows of equal width are a table instead. */
function isPlainList(rows: TableRow[]): boolean {
  const filled = rows.filter(hasAt).map(({ cells }) => cells.filter(Boolean));
  const cells = filled.flat();
  const isRagged = new Set(rows.map((row) => row.cells.length)).size > 1;
  const isTable =
    !isRagged &&
    filled.length > 1 &&
    filled.every(({ length }) => length > 1 && length === filled[0]?.length);
  return !isTable && cells.every((cell) => cell.includes("@"));
}

function splitAtSpaces(cell: string): string[] {
  const words = cell.split(" ");
  return words.every((word) => !word.includes("<") && parseAddress(word)) ? words : [cell];
}

/** Among the first rows, the likeliest one with addresses below its address column. */
function findHeader(rows: TableRow[]): number {
  const scores = rows.slice(0, 50).map(({ cells }, index) => {
    const below = rows.slice(index + 1, index + 50);
    const fits = cells.some(
      (cell, column) => titleOf(cell)?.startsWith("email") && holdsAddresses(below, column),
    );
    // A header that only repeats further down does not make a title of the people above it.
    return rows.slice(0, index).filter(hasAt).length > 2 ? 0 : headerScore(cells) * (fits ? 100 : 1);
  });
  return scores.indexOf(Math.max(1, ...scores));
}

function entriesOf(rows: TableRow[], isRole: (cell: string) => boolean): Entry[] {
  const start = findHeader(rows);
  const header = rows[start];
  if (!header && !rows.some(hasAt)) throw unreadable("No email address was found.");

  const body = header
    ? rows.slice(start + 1).filter(({ cells }) => cells.join() !== header.cells.join())
    : rows;
  if (!header && isPlainList(rows)) {
    return rows.flatMap((row) =>
      (hasAt(row) ? row.cells.filter(Boolean).flatMap(splitAtSpaces) : [row.cells.join(" ").trim()]).map(
        (address) => ({
          line: row.line,
          address,
          name: "",
          role: "",
        }),
      ),
    );
  }
  const layout = header ? layoutOfHeader(header, body) : guessLayout(rows, isRole);
  const above = rows.slice(0, Math.max(start, 0)).flatMap(({ line, cells }) => {
    const address = cells.find((cell) => parseAddress(cell));
    return address
      ? {
          line,
          address,
          name: "",
          role: "",
          problem: "This line stands above the header, so it is taken for a title.",
        }
      : [];
  });
  const entries = body.map(({ line, cells }) => ({
    line,
    address: cells[layout.address] ?? "",
    name: layout.name
      .map((index) => cells[index] ?? "")
      .join(" ")
      .trim(),
    role: (layout.role !== undefined && cells[layout.role]) || "",
  }));
  return [...above, ...entries];
}

export function findEntries(rows: TableRow[], isRole: (cell: string) => boolean): Entry[] {
  const hidden = new Set(rows.filter((row) => row.hidden).map(({ line }) => line));
  const entries = entriesOf(rows, isRole).map((entry) =>
    hidden.has(entry.line) ? { ...entry, problem: "This row is hidden in the sheet." } : entry,
  );
  if (entries.length > importLimits.rows) throw tooManyRows();
  if (entries.length === 0) throw unreadable("There are no rows below the header.");
  return entries;
}
