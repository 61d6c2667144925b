import { strToU8, zipSync } from "fflate";

const escape = (text: string) => text.replace(/&/g, "&amp;").replace(/</g, "&lt;");
const relationships = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

/** An xlsx file. A sheet is its rows, or the raw XML of them. Text goes into the shared strings, as Excel puts it. */
export function workbook(sheets: Record<string, string[][] | string>, hidden: string[] = []) {
  const strings: string[] = [];
  const cell = (text: string, column: number, row: number) =>
    text && `<c r="${"ABCDEFGH"[column]}${row + 1}" t="s"><v>${strings.push(text) - 1}</v></c>`;
  const rowsOf = (rows: string[][]) =>
    rows
      .map(
        (cells, row) =>
          `<row r="${row + 1}">${cells.map((text, column) => cell(text, column, row)).join("")}</row>`,
      )
      .join("");
  const entries = Object.entries(sheets);
  const parts = {
    ...Object.fromEntries(
      entries.map(([, rows], index) => [
        `xl/worksheets/s${index}.xml`,
        `<worksheet><sheetData>${typeof rows === "string" ? rows : rowsOf(rows)}</sheetData></worksheet>`,
      ]),
    ),
    "xl/workbook.xml": `<workbook xmlns:r="${relationships}"><sheets>${entries.map(([name], index) => `<sheet name="${name}" r:id="id${index}" ${hidden.includes(name) ? 'state="hidden"' : ""}/>`).join("")}</sheets></workbook>`,
    "xl/_rels/workbook.xml.rels": `<Relationships>${entries.map((_, index) => `<Relationship Id="id${index}" Target="worksheets/s${index}.xml"/>`).join("")}<Relationship Id="s" Type="${relationships}/sharedStrings" Target="/xl/sharedStrings.xml"/></Relationships>`,
    "xl/sharedStrings.xml": `<sst>${strings.map((text) => `<si><t>${escape(text)}</t></si>`).join("")}</sst>`,
  };
  return Buffer.from(
    zipSync(Object.fromEntries(Object.entries(parts).map(([name, xml]) => [name, strToU8(xml)]))),
  );
}
