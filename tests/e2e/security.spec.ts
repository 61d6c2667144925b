import { once } from "node:events";
import { request as httpRequest, type IncomingMessage } from "node:http";
import { text } from "node:stream/consumers";
import type { Page } from "@playwright/test";
import { everyAnswer, notAPage } from "@/server/headers/fixed.mjs";
import { runningCluster } from "./support/app";
import { expect, fill, follow, heading, open, password, press, test } from "./support/test";

const scriptSources = (headers: Record<string, string>) =>
  /script-src ([^;]+)/.exec(headers["content-security-policy"]!)![1]!.split(" ");

/** What markup that slipped into the page could do. Gives the violations, once all three are reported. */
async function inject(page: Page) {
  await page.evaluate(() => {
    const blocked: string[] = [];
    Object.assign(window, { blocked });
    document.addEventListener("securitypolicyviolation", (event) => blocked.push(event.effectiveDirective));
    const markup = `<script>window.ran = true</script>
      <script src="data:text/javascript,window.ran = true"></script>
      <img src="data:," onerror="window.ran = true">`;
    document.body.append(document.createRange().createContextualFragment(markup));
  });
  await expect
    .poll(() => page.evaluate("blocked.sort()"))
    .toEqual(["script-src-attr", "script-src-elem", "script-src-elem"]);
  expect(await page.evaluate("window.ran")).toBeUndefined();
}

test("each answer of a page has a new nonce, never the client's, and the usual headers", async ({
  request,
}) => {
  const forged = "script-src 'nonce-forged'";
  const headers = {
    "content-security-policy": forged,
    "content-security-policy-report-only": forged,
    "x-nonce": "forged",
  };
  const answers = [await request.get("/sign-in", { headers }), await request.get("/sign-in")];
  const nonces = new Set<string>();
  for (const answer of answers) {
    const sources = scriptSources(answer.headers());
    expect(sources.filter((source) => !/^'(nonce|sha256)-/.test(source))).toEqual(["'self'"]);
    const used = new Set(
      [...(await answer.text()).matchAll(/ nonce="([^"]+)"/g)].map(([, nonce]) => `'nonce-${nonce}'`),
    );
    expect([...used]).toEqual(sources.filter((source) => source.startsWith("'nonce-")));
    for (const nonce of used) nonces.add(nonce);
    expect(answer.headers()).toMatchObject({
      "x-content-type-options": "nosniff",
      "x-frame-options": "DENY",
      "referrer-policy": "same-origin",
      "cross-origin-opener-policy": "same-origin",
      "permissions-policy": expect.stringContaining("camera=()"),
    });
  }
  expect(nonces.size).toBe(2);
  expect(nonces).not.toContain("'nonce-forged'");

  for (const path of ["trpc/system.ping", "auth/session", "export/audit", "health", "nowhere"])
    expect((await request.get(`/api/${path}`)).headers()["content-security-policy"]).toMatch(
      /^default-src 'none';/,
    );
});

test("a stream that is served past Next has the same headers, and the same refusal", async ({ request }) => {
  // The origin sends it through Next.
  const usual = await request.get("/api/trpc/live.events", { headers: { origin: "https://example.test" } });
  // Behind a proxy, each instance must have loaded its route.
  for (let turn = 0; turn < 2; turn++) await request.get("/api/trpc/system.ping");
  const direct = await request.get("/api/trpc/live.events");
  expect([usual.headers().vary, direct.headers().vary]).toEqual([expect.any(String), undefined]);
  for (const name of Object.keys({ ...everyAnswer, ...notAPage }).map((each) => each.toLowerCase()))
    expect(direct.headers()[name], name).toBe(usual.headers()[name] ?? "missing");
  for (const answer of [usual, direct]) expect(await answer.text()).toContain("UNAUTHORIZED");
});

test("prerendered pages run under hashes, and lead into an app that works with no violation", async ({
  org,
  newPage,
}) => {
  const page = await newPage();
  await page.addInitScript(() =>
    document.addEventListener("securitypolicyviolation", (event) =>
      console.error(event.blockedURI, event.sourceFile),
    ),
  );
  expect((await open(page, "/nowhere"))?.status()).toBe(404);
  const headers = (await open(page, "/"))!.headers();
  expect(headers["x-nextjs-prerender"]).toBeDefined();
  expect(scriptSources(headers).filter((source) => !source.startsWith("'sha256-"))).toEqual(["'self'"]);

  await page.evaluate("window.stayed = true");
  await follow(page, "Sign in");
  await press(page, "Sign in");
  await expect(page.getByText("Enter your password.")).toBeVisible();
  expect(await page.evaluate("window.stayed")).toBe(true);
  await fill(page, { Email: org.owner.email, Password: password });
  await press(page, "Sign in");
  await expect(page).toHaveURL(new RegExp(`/o/${org.slug}`));
});

test("an injected script is blocked on every kind of page, and after a navigation from a prerendered one", async ({
  page,
}) => {
  for (const path of ["/sign-in", "/nowhere", "/"]) {
    await open(page, path);
    await inject(page);
  }
  await open(page, "/");
  await follow(page, "Sign in");
  await expect(heading(page, "Sign in")).toBeVisible();
  await inject(page);
});

test("the server refuses a chunked body over 1 MB, and a batch with encoded commas", async ({
  app,
  request,
}) => {
  const postChunked = (path: string, kilobytes: number) =>
    new Promise((resolve, reject) => {
      const options = {
        method: "POST",
        agent: false,
        headers: { "content-type": "application/json", connection: "keep-alive" },
      };
      const sending = httpRequest(app.url + path, options, (answer) =>
        resolve(text(answer).then(() => answer.statusCode)),
      );
      sending.on("error", reject);
      for (let sent = 0; sent < kilobytes; sent++) sending.write(" ".repeat(1024));
      sending.end();
    });
  for (const path of [
    "/api/trpc/org.create",
    "/api/trpc/invitation.import",
    "/api/auth/callback/credentials",
    "/sign-in",
  ]) {
    expect(await postChunked(path, 1025), path).toBe(413);
    expect(await postChunked(path, 1024), path).toBeLessThan(413);
  }
  expect(await postChunked("/sign-in", 3000)).toBe(413);

  const pings = async (comma: string) =>
    (await request.get(`/api/trpc/${Array(21).fill("system.ping").join(comma)}?batch=1`)).status();
  expect([await pings("%2C"), await pings("%252C")]).toEqual([413, 404]);
});

test("a malformed address or an odd method is refused, with the usual headers", async ({ app }) => {
  // nginx would refuse some of these itself.
  const site = runningCluster()?.a ?? app.url;
  const places = [
    ...["/o/X", "/o/acme/roles/X", "/api/trpc/X", "/api/auth/X", "/X"],
    ...["/blog/X", "/blog/acme/X", "/blog/X/feed.xml", "/blog/acme/X/image.png"], // example
  ];
  const odd = ["%", "%E0%A4", "%ED%A0%80", "%25", "%25E0", "%00", "%2F", "%0A", "%5C"];
  const paths = [
    ...places.flatMap((place) => odd.map((each) => place.replace("X", each))),
    "*",
    `${site}/api/health`,
    "/_global-error",
  ];
  for (const options of [...paths.map((path) => ({ path })), { method: "TRACE", path: "/api/health" }]) {
    const [answer] = (await once(httpRequest(site, options).end(), "response")) as [IncomingMessage];
    await text(answer);
    expect.soft(answer.statusCode, options.path).toBeLessThan(500);
    expect.soft(answer.headers["x-content-type-options"], options.path).toBe("nosniff");
  }
});
