import { randomUUID } from "node:crypto";
import { TRPCError } from "@trpc/server";
import type { Page } from "../db/paging";
import { withCors } from "../http";
import { appRouter } from "../router";
import { createCallerFactory } from "../trpc";
import { createContext } from "../trpc/context";
import { refuse } from "../trpc/http";
import { csvLine, type Cell } from "./csv";

const callerFor = createCallerFactory(appRouter);

type Input = { orgId: string; cursor: string | null; limit: number };

interface Export<Item> {
  name: string;
  /** A list procedure. Its input is the request's query. */
  list: (api: ReturnType<typeof callerFor>, input: Input) => Promise<Page<Item>>;
  columns: Record<string, (item: Item) => Cell>;
}

/**
 * A route that streams a list procedure as CSV, one page at a time. Each page passes the procedure's
 * guards anew, so a download breaks off when its right is taken away.
 */
export function csvDownload<Item>({
  name,
  list,
  columns,
}: Export<Item>): (request: Request) => Promise<Response> {
  return async (request) => {
    const requestId = randomUUID();
    const api = callerFor(() => createContext({ headers: request.headers, requestId }));
    const query = Object.fromEntries([...new URL(request.url).searchParams].filter(([, value]) => value));
    const load = (cursor: string | null): Promise<Page<Item>> =>
      list(api, { orgId: "", ...query, cursor, limit: 100 });
    const linesOf = ({ items }: Page<Item>): string =>
      items.map((item) => csvLine(Object.values(columns).map((cell) => cell(item)))).join("");

    let page: Page<Item>;
    try {
      page = await load(null);
    } catch (error) {
      if (error instanceof TRPCError) return withCors(request, refuse(error, requestId));
      throw error;
    }
    const body = new ReadableStream<Uint8Array>({
      // The mark tells Excel that the file is UTF-8.
      start: (stream) =>
        stream.enqueue(Buffer.from(`\uFEFF${csvLine(Object.keys(columns))}${linesOf(page)}`)),
      async pull(stream) {
        if (page.nextCursor) stream.enqueue(Buffer.from(linesOf((page = await load(page.nextCursor)))));
        else stream.close();
      },
    });
    const headers = {
      "content-type": "text/csv; charset=utf-8",
      "content-disposition": `attachment; filename="${name}-${new Date().toISOString().slice(0, 10)}.csv"`,
      "cache-control": "private, no-store",
      "x-request-id": requestId,
    };
    return withCors(request, new Response(body, { headers }));
  };
}
