import fc from "fast-check";
import { NextRequest } from "next/server";
import { expect } from "vitest";
import * as auth from "@/app/api/auth/[...nextauth]/route";
import * as trpc from "@/app/api/trpc/[trpc]/route";
import { catalogue } from "@/lib/scopes";
import { appRouter } from "@/server/router";
import { hostile, nested, oddValues } from "../support/bad-values";
import { authGet, cookiesOf, site } from "../support/http";
import { tokenSentTo } from "../support/mail";
import { logsDuring } from "../support/observe";
import { procedures } from "../support/procedures";
import { scenario } from "../support/scenario";
import { useSettings } from "../support/sign-in";
import { fieldsOf, validInput, validValue } from "../support/valid-input";
import { emptyDatabase, makeWorld } from "../support/world";

const seed = Number(process.env.BAD_INPUT_SEED ?? 1);
const rounds = Number(process.env.BAD_INPUT_ROUNDS ?? 1);

let draws = 0;
const some = <Item>(items: Item[], count: number): Item[] => {
  const length = Math.min(items.length, count * rounds);
  const subset = fc.shuffledSubarray(items, { minLength: length, maxLength: length });
  return fc.sample(subset, { seed: seed * 1_000_003 + draws++, numRuns: 1 })[0]!;
};

// A procedure's last middleware is its handler.
let handled = 0;
for (const { path } of procedures) {
  appRouter._def.procedures[path]._def.middlewares.splice(-1, 0, ({ next }) => (handled++, next()));
}

type Given = Record<string, string>;

function send(path: string, input: string, given: Given) {
  const url = `${site}/api/trpc/${path}`;
  const headers = { "content-type": "application/json", ...given };
  return procedures.find((each) => each.path === path)?.type === "mutation"
    ? trpc.POST(new Request(url, { method: "POST", headers, body: input }))
    : trpc.GET(new Request(`${url}?${new URLSearchParams({ input })}`, { headers }));
}

/** A line for each answer that is a fault of the server's. A batch or a stream tells of one only in the log. */
async function faultsDuring(
  work: (check: (about: string, answer: Response) => Promise<void>) => Promise<void>,
) {
  const faults: string[] = [];
  const logs = await logsDuring(
    () =>
      work(async (about, { status, body }) => {
        if (status >= 500) faults.push(`${status} ${about.slice(0, 200)}`);
        await body?.cancel();
      }),
    "error",
  );
  return [...faults, ...logs.map(({ procedure, msg, err }) => `${procedure ?? msg}: ${err?.message}`)];
}

/** A new world, its three callers, and real values by the name of the field that takes them. */
async function makeStage() {
  await emptyDatabase();
  const { acme, globex, people, teams } = await makeWorld();
  const owner = { cookie: people.owner.cookie };
  const known: Record<string, unknown> = {
    orgId: acme.id,
    memberId: people.viewer.memberId,
    roleId: acme.roles.viewer,
    roleIds: [acme.roles.author],
    teamId: teams.north.id,
    scope: "read:team",
    scopes: ["read:team"],
    domain: "example.test",
    fileBase64: btoa("Email,Role\nimported@example.test,Viewer"),
  };
  async function call(path: string, more = {}) {
    if (!procedures.some((each) => each.path === path)) return undefined;
    const answer = await send(path, JSON.stringify({ ...validInput(path, known), ...more }), owner);
    return (await answer.json()).result?.data;
  }
  const { secret } = await call("apiKey.create", { scopes: [...catalogue.rules.keys()] });
  const callers = { owner, key: { authorization: `Bearer ${secret}` }, visitor: {} };

  async function tokenFor(noun: string) {
    if (noun === "joinLink") return (await call("joinLink.create")).url.split("=")[1];
    return tokenSentTo((await call("invitation.create")).email);
  }
  return {
    callers,
    foreignIds: [globex.id, globex.roles.owner, teams.foreign.id, people.outsider.memberId],
    async knownFor(path: string) {
      const [noun, fields] = [path.split(".")[0]!, fieldsOf(path)];
      const record = fields.id && ((await call(`${noun}.create`)) ?? (await call(`${noun}.list`))?.items[0]);
      return { ...known, id: record?.id, token: fields.token && (await tokenFor(noun)) };
    },
    /** Whether the Owner is still signed in, and their key still has every right. */
    async isIntact() {
      const input = JSON.stringify({ orgId: acme.id });
      const [byKey, byCookie] = await Promise.all([
        send("org.get", input, callers.key),
        send("org.get", input, owner),
      ]);
      return byCookie.ok && byKey.ok && (await byKey.json()).result.data.scopes.includes("delete:org");
    },
  };
}

/** The JSON of `input`, with `value` as it is written under `name`. */
const withField = (input: object, name: string, value: string) =>
  JSON.stringify({ ...input, [name]: "<here>" }).replace('"<here>"', () => value);

scenario(
  "no procedure answers 500 to input with one part spoiled, whoever calls",
  { timeout: 600_000 * rounds },
  async () => {
    let stage = await makeStage();
    const tally = { owner: [0, 0], key: [0, 0], visitor: [0, 0] };
    const reached = new Set<string>();

    const faults = await faultsDuring(async (check) => {
      for (const { path, type, access } of procedures) {
        let known = await stage.knownFor(path);
        const odd = oddValues(seed + draws, stage.foreignIds);
        const fields = Object.entries(fieldsOf(path));

        async function attempt(who: keyof typeof tally, inputOf: (valid: object) => string) {
          const [input, before] = [inputOf(validInput(path, known)), handled];
          const answer = await send(path, input, stage.callers[who]);
          await check(`${path} as ${who}: ${input}`, answer);
          tally[who][handled > before ? 0 : 1]!++;
          if (handled > before) reached.add(path);
          if (type === "mutation" && answer.ok && !(await stage.isIntact())) {
            stage = await makeStage();
            known = await stage.knownFor(path);
          }
        }

        for (const who of ["owner", "key", "visitor"] as const) {
          const isMainCaller = who === (access === "public" ? "visitor" : "owner");
          for (const [name, schema] of fields) {
            const accepted = odd.filter((value) => schema.safeParse(JSON.parse(value)).success);
            const refused = Object.values(hostile).flatMap((values) => some(values, 1));
            const values = isMainCaller
              ? [...refused, ...some(accepted, name === "orgId" ? 1 : 8)]
              : [...some(refused, 1), ...some(accepted, name === "orgId" ? 0 : 1)];
            for (const value of values) await attempt(who, (valid) => withField(valid, name, value));
            if (isMainCaller && !(name in validInput(path, known)))
              await attempt(who, (valid) =>
                JSON.stringify({ ...valid, [name]: validValue(name, schema, known) }),
              );
          }
          for (const value of some(Object.values(hostile).flat(), 1)) await attempt(who, () => value);
          await attempt(who, (valid) => withField(valid, "__proto__", '{"id":"x"}'));
        }
      }
    });

    expect(faults).toEqual([]);
    expect(procedures.map(({ path }) => path).filter((path) => !reached.has(path))).toEqual([]);
    const share = ([passed = 0, stopped = 0]: number[]) => passed / (passed + stopped);
    expect(share(tally.owner)).toBeGreaterThan(0.25);
    expect(share(tally.key)).toBeGreaterThan(0.1);
    expect(share(tally.visitor)).toBeGreaterThan(0.05);
  },
);

const rawBodies = [
  ...["", "{", "nul", "\uFEFF{}", '{"0":', '{"0":null,"1":7}', "null", "[]", '"text"', nested(100_000)],
  ...['{"__proto__":{"0":{}}}', `{"0":${nested(100_000)}}`, "a=%&%00=%ff", "--x\r\nbroken"],
  new Uint8Array([0xff, 0xfe, 0, 0xd8]),
];
const contentTypes = [
  ...["application/json", "application/json; charset=utf-16", "text/plain", "application/octet-stream", ""],
  ...["application/x-www-form-urlencoded", "multipart/form-data", "multipart/form-data; boundary=x"],
];

scenario("no raw body, content type, path or header gets a 500", async ({ people }) => {
  const { cookie } = people.owner;
  const faults = await faultsDuring(async (check) => {
    for (const path of ["account.requestSignUp", "team.create", "team.create,org.create?batch=1"])
      for (const body of rawBodies)
        for (const type of contentTypes) {
          const init = { method: "POST", body, headers: { cookie, "content-type": type } };
          await check(
            `${path} ${type} ${body}`,
            await trpc.POST(new Request(`${site}/api/trpc/${path}`, init)),
          );
        }

    const paths = [
      "%",
      "%00",
      "%ED%A0%80",
      "__proto__",
      "constructor",
      "team",
      "team.list.x",
      ",",
      "team.list",
    ];
    const queries = [
      "",
      "input={",
      "input=%ff",
      "batch=1",
      "batch=1&input=7",
      "connectionParams={",
      "connectionParams=[]",
    ];
    const headerSets: Given[] = [
      { cookie },
      { cookie, "trpc-accept": "application/jsonl" },
      { cookie: `${cookie}; scopekit.view-as=%00.%00` },
      { cookie: "authjs.session-token=%00%ED%A0%80" },
      { authorization: "Bearer \xff" },
    ];
    for (const path of [...paths, "team.list,team.create", "live.events,team.list"])
      for (const query of queries)
        for (const headers of headerSets) {
          const request = new Request(`${site}/api/trpc/${path}?${query}`, { headers });
          await check(`${path}?${query} ${JSON.stringify(headers)}`, await trpc.GET(request));
        }
  });
  expect(faults).toEqual([]);
});

/** Values as a query or a form holds them. */
const texts = ["", "\0", "a\0b@example.test", "\ud800", "x".repeat(20_000)].concat(
  oddValues(seed, []).flatMap((value) => (value.startsWith('"') ? JSON.parse(value) : [])),
);

const downloads = import.meta.glob<(request: Request) => Promise<Response>>(
  "../../app/api/export/*/route.ts",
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
