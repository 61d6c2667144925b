import { expect, test } from "vitest";
import type { Scope } from "@/lib/scopes";
import { appRouter } from "@/server/router";
import { createCallerFactory, membershipIsEnough, orgProcedure, router } from "@/server/trpc";
import { createContext } from "@/server/trpc/context";
import { emptyOutbox } from "./mail";
import { makePosts, type Posts } from "./posts"; // example
import { emptyDatabase, makePerson, makeWorld, type Person, type World } from "./world";

/** One of the world's people by name, someone made in the test, an API key, or a visitor who is signed out. */
export type Who = keyof World["people"] | "visitor" | Pick<Person, "cookie"> | { key: string };

export function headersOf(world: World, who: Who): Headers {
  if (who === "visitor") return new Headers();
  if (typeof who === "object" && "key" in who) return new Headers({ authorization: `Bearer ${who.key}` });
  return new Headers({ cookie: (typeof who === "string" ? world.people[who] : who).cookie });
}

export const contextOf = (world: World, who: Who) => () => createContext({ headers: headersOf(world, who) });

const probe = router({ context: orgProcedure.use(membershipIsEnough).query(({ ctx }) => ctx) });

function helpersOf(world: World) {
  const as = (who: Who) => createCallerFactory(appRouter)(contextOf(world, who));
  let made = 0;
  return {
    /** A real caller. Each call is a request of its own, with this person's session cookie. */
    as,
    /** The `ctx` that a handler would get in Acme, for using `ctx.db` directly. */
    ctxOf: (who: Who) => createCallerFactory(probe)(contextOf(world, who)).context({ orgId: world.acme.id }),
    /** A new member of Acme, whose only role is a new one with these scopes. */
    async memberWith(scopes: Scope[], more: { inherits?: string[]; limits?: Record<string, number> } = {}) {
      const name = `custom-${++made}`;
      const role = await as("owner").role.create({ orgId: world.acme.id, name, scopes, ...more });
      return { ...(await makePerson(name, world.acme, [role.id])), roleId: role.id };
    },
  };
}

type Helpers = ReturnType<typeof helpersOf>;

export interface Scenario extends World, Helpers {
  world: World;
  posts: Posts; // example
}

/** A test that starts from the same named data, made anew in an emptied Postgres database. */
export const scenario = test.extend<Scenario>({
  world: [
    async ({}, use) => {
      await Promise.all([emptyDatabase(), emptyOutbox()]);
      await use(await makeWorld());
    },
    { auto: true },
  ],
  acme: ({ world }, use) => use(world.acme),
  globex: ({ world }, use) => use(world.globex),
  people: ({ world }, use) => use(world.people),
  teams: ({ world }, use) => use(world.teams),
  posts: async ({ world }, use) => use(await makePosts(world)), // example
  as: ({ world }, use) => use(helpersOf(world).as),
  ctxOf: ({ world }, use) => use(helpersOf(world).ctxOf),
  memberWith: ({ world }, use) => use(helpersOf(world).memberWith),
});

/** "OK", or the code that the call was refused with. */
export const outcomeOf = (call: PromiseLike<unknown>): Promise<string> =>
  Promise.resolve(call).then(
    () => "OK",
    (error) => error.code ?? error.message,
  );

export const outcomesOf = async (calls: PromiseLike<unknown>[]) =>
  (await Promise.all(calls.map(outcomeOf))).sort();

export const refusal = (code: string, message?: string | RegExp) => ({
  code,
  ...(message && {
    message: typeof message === "string" ? expect.stringContaining(message) : expect.stringMatching(message),
  }),
});
