import { NextRequest } from "next/server";
import { expect } from "vitest";
import * as auth from "@/app/api/auth/[...nextauth]/route";
import { hostile } from "../../support/bad-values";
import { authGet, cookiesOf, site } from "../../support/http";
import { scenario } from "../../support/scenario";
import { useSettings } from "../../support/sign-in";
import { fieldsOf } from "../../support/valid-input";
import { contentTypes, faultsDuring, rawBodies, some, texts, withField } from "./support";

const downloads = import.meta.glob<(request: Request) => Promise<Response>>(
  "../../../app/api/export/*/route.ts",
  {
    eager: true,
    import: "GET",
  },
);

scenario("no query gets a 500 from an export", async ({ acme, people }) => {
  const names = [...Object.keys(fieldsOf("audit.list")), "__proto__"];
  const statuses = new Set<number>();
  const faults = await faultsDuring(async (check) => {
    for (const [file, download] of Object.entries(downloads))
      for (const name of names)
        for (const text of ["\0", ...some(texts, 4), ...texts.filter((each) => /^\d{4}-/.test(each))]) {
          const query = new URLSearchParams({ orgId: acme.id, [name]: text });
          const answer = await download(
            new Request(`${site}/?${query}`, { headers: { cookie: people.owner.cookie } }),
          );
          statuses.add(answer.status);
          await check(`${file}?${query}`, answer);
        }
  });
  expect(faults).toEqual([]);
  expect([...statuses]).toEqual(expect.arrayContaining([200, 400, 403]));
});

scenario("nothing sent to /api/auth gets a 500, or is logged as the server's fault", async ({ people }) => {
  useSettings({ AUTH_ETHEREUM: "on" });
  const csrf = await authGet("csrf");
  const { csrfToken } = await csrf.json();
  const cookie = cookiesOf(csrf.headers).join("; ");
  const fieldsByAction = {
    "callback/credentials": { email: people.owner.email, password: "not the password" },
    "callback/link": { token: "unknown" },
    "callback/ethereum": { message: "Hello", signature: "0x00" },
    signout: {},
  };
  const others = [
    "session",
    "csrf",
    "providers",
    "error",
    "signin",
    "signin/link",
    "signin/x",
    "callback",
    "callback/x",
    "verify-request",
    "webauthn-options",
    "%00",
    "a/b/c",
  ];

  const faults = await faultsDuring(async (check) => {
    async function post(action: string, type: string, body: BodyInit) {
      const init = { method: "POST", body, headers: { cookie, "content-type": type } };
      await check(
        `${action} ${type} ${body}`,
        await auth.POST(new NextRequest(`${site}/api/auth/${action}`, init)),
      );
    }
    for (const [action, fields] of Object.entries(fieldsByAction)) {
      const valid = { csrfToken, callbackUrl: "/home", ...fields };
      for (const name of Object.keys(valid)) {
        for (const text of ["a\0b@example.test", "http://", ...some(texts, 4)])
          await post(
            action,
            "application/x-www-form-urlencoded",
            new URLSearchParams({ ...valid, [name]: text }),
          );
        for (const values of Object.values(hostile))
          for (const value of some(values, 1))
            await post(action, "application/json", withField(valid, name, value));
      }
    }
    for (const action of ["callback/credentials", "session"])
      for (const body of rawBodies) for (const type of some(contentTypes, 3)) await post(action, type, body);

    for (const action of [...Object.keys(fieldsByAction), ...others]) {
      await post(action, "application/json", JSON.stringify({ csrfToken }));
      for (const text of ["\0", "http://", ...some(texts, 2)].map((each) =>
        encodeURIComponent(each.toWellFormed()),
      )) {
        for (const name of ["callbackUrl", "error"])
          await check(`${action}?${name}=${text}`, await authGet(`${action}?${name}=${text}`));
        for (const name of ["callback-url", "session-token", "csrf-token"])
          await check(`${action}, cookie ${name}=${text}`, await authGet(action, `authjs.${name}=${text}`));
      }
    }
  });
  expect([...new Set(faults)]).toEqual([]);
});
