export type Cell = string | number | Date | null | undefined;

// Where a cell could begin: at the start, or after a semicolon, tab or line break, at which a
// spreadsheet set to another delimiter splits even quoted text.
const formulaStart = /(?<=^|[;\t\r\n])(?=[\s"\p{Cf}\p{Cc}]{0,2000}[=+\-@＝＋－＠])/gu;

/** An apostrophe makes a spreadsheet show as text what it would otherwise run. */
function toCell(value: Cell): string {
  const text = value instanceof Date ? value.toISOString() : String(value ?? "");
  return `"${text
    .replace(formulaStart, "'")
    .replace(/^[\t\r]/, "'$&")
    .replaceAll('"', '""')}"`;
}

export const csvLine = (cells: Cell[]): string => `${cells.map(toCell).join(",")}\r\n`;
