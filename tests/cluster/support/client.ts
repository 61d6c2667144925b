import { once } from "node:events";
import { request, type IncomingMessage } from "node:http";
import { createInterface } from "node:readline";

export type Headers = Record<string, string>;

interface Options {
  headers?: Headers;
  body?: string;
  /** Another loopback address, to be another client. */
  from?: string;
}

async function open(url: string, { headers, body, from }: Options, signal?: AbortSignal) {
  const method = body === undefined ? "GET" : "POST";
  const sent = request(url, { method, headers, localAddress: from, family: 4, signal }).end(body);
  return (
    (await once(
      sent.on("error", () => undefined),
      "response",
    )) as [IncomingMessage]
  )[0];
}

export async function send(url: string, options: Options = {}) {
  const response = await open(url, options, AbortSignal.timeout(30_000));
  const text = Buffer.concat(await response.toArray()).toString();
  const cookies = (response.headers["set-cookie"] ?? []).map((cookie) => cookie.split(";")[0]!);
  const isJson = response.headers["content-type"]?.includes("json");
  const data = isJson ? JSON.parse(text)?.result?.data : undefined;
  return { status: response.statusCode!, headers: response.headers, cookies, text, data };
}

export type Answer = Awaited<ReturnType<typeof send>>;

/** The API at one address, for the holder of a cookie or a key. */
export function api(site: string, headers: Headers = {}, from?: string) {
  return {
    query: (path: string, input: object = {}) =>
      send(`${site}/api/trpc/${path}?input=${encodeURIComponent(JSON.stringify(input))}`, { headers, from }),
    mutate: (path: string, input: object = {}) =>
      send(`${site}/api/trpc/${path}`, {
        headers: { ...headers, "content-type": "application/json" },
        body: JSON.stringify(input),
        from,
      }),
  };
}

/** The data of a call that must succeed. */
export async function ok(call: Promise<Answer>) {
  const { status, text, data } = await call;
  if (status !== 200) throw new Error(`A call answered ${status}: ${text}`);
  return data;
}

/** Posts a form to next-auth. Its CSRF token may come from another instance. */
export async function authPost(
  site: string,
  action: string,
  fields: Headers,
  { cookie = "", csrfFrom = site } = {},
) {
  const csrf = await send(`${csrfFrom}/api/auth/csrf`);
  return send(`${site}/api/auth/${action}`, {
    headers: {
      cookie: [...csrf.cookies, cookie].join("; "),
      "content-type": "application/x-www-form-urlencoded",
    },
    body: String(new URLSearchParams({ ...JSON.parse(csrf.text), ...fields })),
  });
}

export const sessionIn = ({ cookies }: Answer) => cookies.find((pair) => /session-token=./.test(pair));

/** An open stream of live updates. `heard` holds each event's resource or type, and "ended" at last. */
export async function listen(site: string, headers: Headers) {
  const response = await open(`${site}/api/trpc/live.events`, {
    headers: { ...headers, accept: "text/event-stream" },
  });
  const heard: string[] = [];
  response.on("close", () => heard.push("ended"));
  createInterface(response)
    .on("error", () => undefined)
    .on("line", (line) => {
      const { resource, type } = line.startsWith("data: {") ? JSON.parse(line.slice(6)) : ({} as Headers);
      if (type) heard.push(resource ?? type);
    });
  return { heard, close: () => response.destroy() };
}
