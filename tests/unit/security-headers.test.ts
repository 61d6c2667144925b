import { unstable_doesMiddlewareMatch } from "next/experimental/testing/server";
import { NextRequest } from "next/server";
import { expect, test, vi } from "vitest";
import { config, proxy } from "@/proxy";
import { useSettings } from "../support/sign-in";

const headersOfPage = async () => (await proxy(new NextRequest("http://localhost:3000/sign-in"))).headers;

test("only an https APP_URL makes browsers insist on https", async () => {
  const plain = await headersOfPage();
  expect(plain.has("strict-transport-security")).toBe(false);
  expect(plain.get("content-security-policy")).not.toContain("upgrade-insecure-requests");

  useSettings({ APP_URL: "https://app.example.com" });
  const secure = await headersOfPage();
  expect(secure.get("strict-transport-security")).toBe("max-age=63072000; includeSubDomains");
  expect(secure.get("content-security-policy")).toContain("upgrade-insecure-requests");
});

test("only development allows eval", async () => {
  expect((await headersOfPage()).get("content-security-policy")).not.toContain("unsafe-eval");
  vi.stubEnv("NODE_ENV", "development");
  expect((await headersOfPage()).get("content-security-policy")).toContain("'unsafe-eval'");
});

test("the proxy sees every page, and no call of the API", () => {
  const urls = ["/", "/o/acme", "/apiary", "/api/trpc/system.ping"];
  expect(urls.map((url) => unstable_doesMiddlewareMatch({ config, url }))).toEqual([true, true, true, false]);
});
