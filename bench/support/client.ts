import assert from "node:assert/strict";
import { Pool } from "undici";

export interface Page {
  items: Record<string, unknown>[];
}

export const idsOf = ({ items }: Page): unknown[] => items.map(({ id }) => id);

/** Calls procedures over kept-alive connections. Any status but the expected one ends the benchmark. */
export class Client {
  private readonly pool: Pool;

  constructor(url: string) {
    this.pool = new Pool(url, { connections: 16 });
  }

  private async send<Result>(request: Parameters<Pool["request"]>[0], status = 200): Promise<Result> {
    const { statusCode, body } = await this.pool.request(request);
    const text = await body.text();
    assert.equal(statusCode, status, text);
    return (JSON.parse(text) as { result?: { data: Result } }).result?.data as Result;
  }

  query<Result = Page>(procedure: string, cookie = "", input?: object, status?: number): Promise<Result> {
    const path = `/api/trpc/${procedure}${input ? `?input=${encodeURIComponent(JSON.stringify(input))}` : ""}`;
    return this.send({ method: "GET", path, headers: cookie ? { cookie } : {} }, status);
  }

  mutate<Result>(procedure: string, cookie: string, input: object): Promise<Result> {
    const headers = { cookie, "content-type": "application/json" };
    return this.send({
      method: "POST",
      path: `/api/trpc/${procedure}`,
      headers,
      body: JSON.stringify(input),
    });
  }

  close(): Promise<void> {
    return this.pool.destroy();
  }
}
