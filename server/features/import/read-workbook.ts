// Reads xlsx as a stream, so that neither a workbook that unpacks to gigabytes nor one with a cell at
// XFD1048576 costs more than its limits allow. Spreadsheet libraries build the whole grid first.
import { SaxesParser } from "saxes";
import { TRPCError } from "@trpc/server";
import { fromBufferPromise, type Entry, type ZipFile } from "yauzl";
import { tooLarge } from "@/server/errors";
import { megabyte } from "@/server/http";
import { parseAddress } from "./address";
import { cleanCell, mostColumns, mostTableRows, tooManyRows, unreadable, type TableRow } from "./table";

const mostUnpacked = 25 * megabyte;
const mostParts = 2000;

interface Handlers {
  open?: (name: string, attributes: Record<string, string>) => void;
  close?: (name: string, text: string) => void;
}
type Scan = (part: string, handlers: Handlers) => Promise<void>;

const tooHuge = (): TRPCError =>
  tooLarge("This workbook unpacks to more than 25 MB. Save the one sheet as CSV.");
const localName = (name: string): string => name.slice(name.indexOf(":") + 1);

async function openParts(zip: ZipFile): Promise<Scan> {
  if (zip.entryCount > mostParts) throw tooHuge();
  const entries = new Map<string, Entry>();
  for await (const entry of zip.eachEntry()) entries.set(entry.fileName.toLowerCase(), entry);
  let unpacked = 0;

  return async (part, { open, close }) => {
    const entry = entries.get(part.toLowerCase());
    if (!entry) return;
    // yauzl stops a part that turns out longer than it declares.
    if ((unpacked += entry.uncompressedSize) > mostUnpacked) throw tooHuge();
    const parser = new SaxesParser();
    let text = "";
    let depth = 0;
    parser.on("text", (more) => (text += more));
    parser.on("cdata", (more) => (text += more));
    parser.on("opentag", ({ name, attributes }) => {
      if (++depth > 64) throw new Error("Nested too deeply.");
      text = "";
      open?.(localName(name), attributes);
    });
    parser.on("closetag", ({ name }) => (depth--, close?.(localName(name), text)));
    const decoder = new TextDecoder();
    for await (const chunk of await zip.openReadStreamPromise(entry))
      parser.write(decoder.decode(chunk as Buffer, { stream: true }));
    parser.close();
  };
}

/** Gathers a string's runs of text, without the phonetic hints that Japanese Excel adds. */
function richText(): Required<Handlers> & { take: () => string } {
  let gathered = "";
  let phonetic = false;
  return {
    open: (name) => void (phonetic ||= name === "rPh"),
    close(name, text) {
      if (name === "rPh") phonetic = false;
      if ((name === "t" || name === "v") && !phonetic) gathered += text;
    },
    take() {
      const text = gathered
        .slice(0, 2000)
        .replace(/_x([\dA-F]{4})_/gi, (_, code: string) => String.fromCharCode(parseInt(code, 16)));
      gathered = "";
      return cleanCell(text);
    },
  };
}

const columnOf = (reference: string): number =>
  [...reference.replace(/\d/g, "")].reduce((sum, letter) => sum * 26 + letter.charCodeAt(0) - 64, 0) - 1;

async function readSheet(scan: Scan, part: string, strings: string[]): Promise<TableRow[]> {
  const rows: TableRow[] = [];
  const value = richText();
  let row: TableRow = { line: 0, cells: [] };
  let cell = { column: -1, shared: false };
  await scan(part, {
    open(name, attributes) {
      value.open(name, attributes);
      if (name === "row")
        [row, cell] = [
          {
            line: Number(attributes.r) || row.line + 1,
            cells: [],
            hidden: /^(1|true)$/.test(attributes.hidden ?? ""),
          },
          { column: -1, shared: false },
        ];
      if (name === "c")
        cell = {
          column: attributes.r ? columnOf(attributes.r) : cell.column + 1,
          shared: attributes.t === "s",
        };
    },
    close(name, text) {
      value.close(name, text);
      const content = name === "c" && value.take();
      if (content && cell.column >= 0 && cell.column < mostColumns)
        row.cells[cell.column] = cell.shared ? (strings[Number(content)] ?? "") : content;
      if (
        name === "row" &&
        row.cells.some(Boolean) &&
        rows.push({ ...row, cells: Array.from(row.cells, (found = "") => found) }) > mostTableRows
      ) {
        throw tooManyRows();
      }
    },
  });
  return rows;
}

async function readSheets(scan: Scan): Promise<{ name: string; rows: TableRow[] }[]> {
  const parts = new Map<string | undefined, string>();
  await scan("xl/_rels/workbook.xml.rels", {
    open: (_, { Id, Type = "", Target = "" }) =>
      parts.set(
        Type.endsWith("/sharedStrings") ? "strings" : Id,
        Target.startsWith("/") ? Target.slice(1) : `xl/${Target}`,
      ),
  });
  const visible: { name: string; part: string }[] = [];
  await scan("xl/workbook.xml", {
    open(tag, { name = "", state = "visible", ...rest }) {
      const id = Object.entries(rest).find(([key]) => key.endsWith(":id"))?.[1];
      if (tag === "sheet" && state === "visible" && visible.length < mostParts)
        visible.push({ name: cleanCell(name), part: parts.get(id) ?? "" });
    },
  });
  if (visible.length === 0) throw new Error("No sheets.");

  const strings: string[] = [];
  const item = richText();
  await scan(parts.get("strings") ?? "xl/sharedStrings.xml", {
    open: item.open,
    close: (name, text) => (name === "si" ? strings.push(item.take()) : item.close(name, text)),
  });
  const sheets = [];
  for (const { name, part } of visible) sheets.push({ name, rows: await readSheet(scan, part, strings) });
  return sheets;
}

/** The one visible sheet that holds addresses. */
export async function readWorkbook(bytes: Buffer): Promise<TableRow[]> {
  const sheets = await fromBufferPromise(bytes)
    .then(openParts)
    .then(readSheets)
    .catch((error: unknown) => {
      throw error instanceof TRPCError
        ? error
        : unreadable("This file is damaged, or is not an xlsx workbook. Save the list as CSV or xlsx.");
    });
  const lists = sheets.filter(({ rows }) =>
    rows.some(({ cells }) => cells.some((cell) => parseAddress(cell))),
  );
  if (lists.length > 1)
    throw unreadable(
      `The sheets "${lists[0]?.name}" and "${lists[1]?.name}" both hold addresses. Keep only one of them.`,
    );
  return lists[0]?.rows ?? [];
}
