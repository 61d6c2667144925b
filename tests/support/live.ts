import { expect, onTestFinished } from "vitest";
import type { LiveEvent } from "@/lib/live";
import { prisma } from "@/server/db/unrestricted";
import { appRouter } from "@/server/router";
import { contextOf, scenario as base, type Who } from "./scenario";

export const patiently = { timeout: 20_000 };

interface Stream {
  /** The events since the last call. A change to a team, which everyone hears of, marks their end. */
  heard(): Promise<string[]>;
  events: LiveEvent[];
  ended: Promise<string>;
}

/** `scenario`, with `listen`: this person's open stream of live events. */
export const scenario = base.extend<{ listen: (who: Who) => Promise<Stream> }>({
  listen: ({ world }, use) =>
    use(async (who) => {
      const leaving = new AbortController();
      onTestFinished(() => leaving.abort());
      const events: LiveEvent[] = [];
      const stream = await appRouter
        .createCaller(contextOf(world, who), { signal: leaving.signal })
        .live.events();
      const ended = (async () => {
        for await (const event of stream) events.push(event);
      })().then(
        () => "closed",
        (error) => error.code,
      );
      await expect.poll(() => events, patiently).toContainEqual({ type: "sync" });

      const names = () => events.map((event) => (event.type === "change" ? event.resource : event.type));
      async function heard() {
        await prisma().team.updateMany({
          where: { id: world.teams.south.id },
          data: { name: String(Math.random()) },
        });
        await expect.poll(names, patiently).toContain("team");
        const since = [...new Set(names())].filter((name) => name !== "team");
        events.length = 0;
        return since;
      }
      await heard();
      return { heard, events, ended };
    }),
});
