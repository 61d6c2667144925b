import { expect, onTestFinished } from "vitest";
import type { LiveEvent } from "@/lib/live";
import { endAllSessions } from "@/server/auth/sessions";
import { notifications } from "@/server/db/notifications";
import { prisma } from "@/server/db/unrestricted";
import { appRouter } from "@/server/router";
import { contextOf, scenario as base, type Who } from "../support/scenario";

const patiently = { timeout: 20_000 };

interface Stream {
  /** The events since the last call. A change to a team, which everyone hears of, marks their end. */
  heard(): Promise<string[]>;
  events: LiveEvent[];
  ended: Promise<string>;
}

const scenario = base.extend<{ listen: (who: Who) => Promise<Stream> }>({
  listen: ({ world, posts }, use) =>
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
          where: { id: world.teams.south.id, orgId: posts.ownDraft.orgId },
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

scenario(
  "a listener hears of a post that they can read, before or after, and of no other",
  async ({ as, acme, globex, posts, listen }) => {
    const viewer = await listen("viewer");
    const target = { orgId: acme.id, id: posts.ownDraft.id };
    await as("author").post.create({ orgId: acme.id, title: "Hidden", body: "" });
    await as("author").post.update({ ...target, body: "x".repeat(50_000) });
    await as("author").post.submit(target);
    await as("outsider").post.update({ orgId: globex.id, id: posts.foreign.id, title: "Abroad" });
    await as("admin").invitation.create({
      orgId: acme.id,
      email: "new@example.test",
      roleIds: [acme.roles.viewer],
    });
    await prisma().$executeRaw`UPDATE "Post" SET "editorNotes" = 'Only a hidden field'`;
    expect(await viewer.heard()).toEqual([]);

    await as("publisher").post.publish(target);
    await expect
      .poll(() => viewer.events, patiently)
      .toEqual([{ type: "change", orgId: acme.id, resource: "post" }]);
    await viewer.heard();
    await as("publisher").post.unpublish(target);
    expect(await viewer.heard()).toEqual(["post"]);
    await as("publisher").post.delete(target);
    expect(await viewer.heard()).toEqual([]);
  },
);

scenario(
  "a change of one's own access is announced, and decides what is heard from then on",
  async ({ as, acme, people, posts, listen }) => {
    const editor = await listen("editor");
    await as("owner").member.setRoles({
      orgId: acme.id,
      id: people.editor.memberId,
      roleIds: [acme.roles.viewer],
    });
    await expect.poll(() => editor.events, patiently).toContainEqual({ type: "access" });
    await editor.heard();
    await as("author").post.update({ orgId: acme.id, id: posts.ownDraft.id, title: "Changed" });
    await as("owner").role.create({ orgId: acme.id, name: "Unrelated", scopes: [] });
    expect(await editor.heard()).toEqual(["role"]);
  },
);

scenario(
  "removal, suspension and sign-out each close the stream, and leave nothing behind",
  async ({ as, acme, people, listen }) => {
    const streams = [await listen("viewer"), await listen("author"), await listen("editor")];
    await as("owner").member.remove({ orgId: acme.id, id: people.viewer.memberId });
    await as("owner").member.suspend({ orgId: acme.id, id: people.author.memberId });
    await endAllSessions(people.editor.id);
    expect(await Promise.all(streams.map(({ ended }) => ended))).toEqual([
      "FORBIDDEN",
      "FORBIDDEN",
      "UNAUTHORIZED",
    ]);
    expect(notifications().eventNames()).toEqual([]);
  },
);

scenario(
  "when the LISTEN connection is cut, it comes back and says to catch up",
  async ({ as, acme, posts, listen }) => {
    const editor = await listen("editor");
    await prisma()
      .$executeRaw`SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE datname = current_database() AND query = 'LISTEN scopekit'`;
    await expect.poll(() => editor.events, patiently).toEqual([{ type: "sync" }]);
    await as("author").post.update({ orgId: acme.id, id: posts.ownDraft.id, title: "Changed" });
    expect(await editor.heard()).toEqual(["sync", "post"]);
  },
);
