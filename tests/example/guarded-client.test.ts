import { describe, expect } from "vitest";
import { prisma } from "@/server/db/unrestricted";
import { statementsDuring, whileWaitingFor } from "../support/observe";
import { titlesOf } from "../support/posts";
import { outcomeOf, refusal, scenario } from "../support/scenario";
import { snapshot } from "../support/world";

describe("reads", () => {
  scenario("every kind sees the same rows", async ({ ctxOf, posts }) => {
    const { post } = (await ctxOf("viewer")).db;
    expect(await post.count()).toBe(3);
    expect(await post.count({ select: { _all: true, title: true } })).toEqual({ _all: 3, title: 3 });
    expect(await post.aggregate({ _count: true, _min: { title: true } })).toEqual({
      _count: 3,
      _min: { title: "colleaguePublished" },
    });
    expect(
      await post.groupBy({ by: ["status"], _count: true, having: { title: { _count: { gt: 0 } } } }),
    ).toEqual([{ status: "published", _count: 3 }]);
    expect(await post.findFirst({ orderBy: { title: "asc" }, take: -1 })).toMatchObject({
      title: "publicPublished",
    });
    const withEmptyBranches = [
      { OR: [{}] },
      { OR: [{}, { title: "ownPublished" }] },
      { NOT: {} },
      { OR: [{ AND: [{}] }, { title: {} }] },
    ];
    expect(await Promise.all(withEmptyBranches.map((where) => post.count({ where })))).toEqual([0, 1, 3, 0]);
    expect(await post.findMany({ where: { OR: [] } })).toEqual([]);
    for (const { id, orgId } of [posts.colleagueDraft, posts.foreign]) {
      expect([
        await post.findUnique({ where: { id } }),
        await post.findUnique({ where: { orgId_id: { orgId, id } } }),
      ]).toEqual([null, null]);
      expect([
        await outcomeOf(post.findUniqueOrThrow({ where: { id } })),
        await outcomeOf(post.findFirstOrThrow({ where: { id } })),
      ]).toEqual(["NOT_FOUND", "NOT_FOUND"]);
      expect(await post.findMany({ cursor: { id }, orderBy: { title: "asc" } })).toEqual([]);
    }
  });

  scenario(
    "a row rule adds no statement, and a hidden field is not even fetched",
    async ({ ctxOf, posts }) => {
      const { post } = (await ctxOf("author")).db;
      for (const read of [
        () => post.findMany({ take: 20, include: { author: true } }),
        () => post.findUnique({ where: { id: posts.ownDraft.id } }),
        () => post.count(),
      ]) {
        const statements = await statementsDuring(read);
        expect(statements).toEqual([expect.stringMatching(/WHERE.*"orgId".*"status".*"authorId"/)]);
        expect(statements[0]).not.toContain("editorNotes");
      }
    },
  );

  scenario("an unreadable field cannot be filtered, sorted, grouped or totalled by", async ({ ctxOf }) => {
    const { post, team } = (await ctxOf("author")).db;
    const probe = { editorNotes: { contains: "Secret" } };
    for (const ask of [
      post.findMany({ where: probe }),
      post.count({ where: { NOT: { AND: [{ OR: [probe] }] } } }),
      post.updateMany({ where: probe, data: { title: "Probed" } }),
      post.findMany({ orderBy: [{ id: "asc" }, { editorNotes: "asc" }] }),
      post.findMany({ distinct: ["editorNotes"] }),
      post.count({ select: { editorNotes: true } }),
      post.aggregate({ _max: { editorNotes: true } }),
      post.groupBy({ by: ["editorNotes"] }),
      post.groupBy({ by: ["id"], having: { NOT: { editorNotes: { _max: { gt: "S" } } } } }),
      post.groupBy({ by: ["id"], orderBy: { _max: { editorNotes: "asc" } } }),
      team.findMany({ where: { posts: { some: probe } } }),
      team.findMany({ include: { _count: { select: { posts: { where: probe } } } } }),
    ]) {
      await expect(ask).rejects.toMatchObject(refusal("FORBIDDEN", "field editorNotes"));
    }
    for (const other of [
      prisma().post.fields.editorNotes,
      { _ref: "editorNotes", _container: "Post" },
      { $type: "FieldRef", value: {} },
    ]) {
      await expect(post.findMany({ where: { title: { lt: other as never } } })).rejects.toThrow(
        /compared with another column/,
      );
    }
  });
});

describe("writes", () => {
  scenario("an undefined id throws and touches nothing", async ({ ctxOf, posts }) => {
    const { post } = (await ctxOf("owner")).db;
    const before = await snapshot();
    const data = { title: posts.foreign.title };
    for (const where of [
      { id: undefined },
      { id: { equals: undefined } },
      { AND: [{ id: { in: [undefined] } }] },
      { OR: undefined },
      { team: { id: undefined } },
    ] as never[]) {
      for (const call of [
        post.findFirst({ where }),
        post.findUnique({ where }),
        post.update({ where, data }),
        post.updateMany({ where, data }),
        post.delete({ where }),
        post.deleteMany({ where }),
        post.perform("publish", where),
      ]) {
        await expect(call).rejects.toThrow(/is undefined|unique key/);
      }
    }
    await expect(post.deleteMany({ where: undefined })).rejects.toThrow(/is undefined/);
    await expect(post.delete({ where: { id: { not: "" } as never } })).rejects.toThrow(/unique key/);
    expect(await snapshot()).toEqual(before);
  });

  scenario("an update and a delete carry their rule in their own statement", async ({ ctxOf, posts }) => {
    const [author, publisher] = [(await ctxOf("author")).db, (await ctxOf("publisher")).db];
    const where = { id: posts.ownDraft.id };
    expect(await statementsDuring(() => author.post.update({ where, data: { title: "New" } }))).toEqual([
      expect.stringMatching(/^UPDATE .*WHERE.*"orgId".*"status".*"authorId".*RETURNING/),
    ]);
    expect(await statementsDuring(() => publisher.post.perform("publish", where))).toContainEqual(
      expect.stringMatching(/^UPDATE .* SET "status".*WHERE.*"status" IN/),
    );
    expect(await statementsDuring(() => publisher.post.delete({ where }))).toEqual([
      expect.stringMatching(/^DELETE .*"orgId"/),
    ]);
  });

  scenario.for(["update", "updateMany", "updateManyAndReturn"])(
    "so an %s that waits for a publish changes nothing",
    async (operation, { ctxOf, posts }) => {
      const { db } = await ctxOf("author");
      const where = { id: posts.ownDraft.id };
      const outcome = await whileWaitingFor(
        (tx) => tx.post.update({ where, data: { status: "published" } }),
        () =>
          outcomeOf(
            db.post[operation]({
              where,
              data: { title: "Late" },
              ...(operation !== "update" && { limit: 5 }),
            }),
          ),
      );
      expect(outcome).toBe(operation === "update" ? "FORBIDDEN" : "OK");
      expect(await prisma().post.count({ where: { title: "Late" } })).toBe(0);
    },
  );

  scenario("a bulk write with a limit keeps to it", async ({ ctxOf, posts }) => {
    const { post } = (await ctxOf("author")).db;
    expect(await post.updateMany({ data: { body: posts.foreign.title }, limit: 1 })).toEqual({ count: 1 });
    await expect(post.updateMany({ data: { body: "" }, limit: -1 })).rejects.toThrow(/0 or more/);
  });

  scenario(
    "a column of user ids takes only members, and does not tell an outsider from nobody",
    async ({ ctxOf, people, posts }) => {
      const { post } = (await ctxOf("owner")).db;
      for (const id of [people.outsider.id, "nobody"]) {
        for (const call of [
          post.update({ where: { id: posts.ownDraft.id }, data: { authorId: { set: id } } }),
          post.updateMany({ data: { coauthorIds: { push: [people.viewer.id, id] } } }),
          post.createMany({
            data: [
              { title: "", body: "" },
              { title: "", body: "", coauthorIds: [id] },
            ],
          }),
        ]) {
          await expect(call).rejects.toMatchObject(refusal("BAD_REQUEST", "members of this organization"));
        }
      }
    },
  );

  scenario("bulk forms touch only the rows that the rule covers", async ({ ctxOf, posts }) => {
    const { post } = (await ctxOf("author")).db;
    const changed = await post.updateManyAndReturn({ data: { body: "Changed" } });
    expect(titlesOf(changed)).toEqual(["coauthoredDraft", "ownDraft"]);
    expect(changed[0]).not.toHaveProperty("editorNotes");
    expect(await prisma().post.count({ where: { body: "Changed" } })).toBe(2);
    expect(await (await ctxOf("publisher")).db.post.deleteMany()).toEqual({ count: 10 });
    expect(await prisma().post.findMany()).toEqual([posts.foreign]);
  });

  scenario(
    "every form of write refuses an unwritable field by name, and writes nothing",
    async ({ ctxOf, globex, people, posts }) => {
      const { post } = (await ctxOf("publisher")).db;
      const before = await snapshot();
      const [where, good] = [{ id: posts.ownDraft.id }, { title: "New", body: "" }];
      const fields = {
        orgId: globex.id,
        authorId: people.author.id,
        status: "published",
        id: "chosen",
        createdAt: new Date(0),
        publishedAt: new Date(0),
        invented: 1,
      };
      for (const [field, value] of [...Object.entries(fields), ["orgId", { set: globex.id }]] as [
        string,
        unknown,
      ][]) {
        const data = { ...good, [field]: value };
        for (const call of [
          post.create({ data }),
          post.createMany({ data: [good, data] }),
          post.createManyAndReturn({ data: [good, data] }),
          post.update({ where, data }),
          post.updateMany({ data }),
          post.updateManyAndReturn({ data }),
          post.upsert({ where, create: data, update: good }),
          post.upsert({ where, create: good, update: data }),
          post.perform("publish", where, { data: { [field]: value } }),
        ]) {
          await expect(call).rejects.toMatchObject(refusal("FORBIDDEN", `field ${field}`));
        }
      }
      expect(await snapshot()).toEqual(before);
    },
  );

  scenario(
    "an upsert updates what it may, creates what is absent, and never reaches another row",
    async ({ ctxOf, people, posts }) => {
      const { post } = (await ctxOf("author")).db;
      const upsert = ({ id }) =>
        post.upsert({ where: { id }, create: { title: "Created", body: "" }, update: { title: "Updated" } });
      expect(await upsert(posts.ownDraft)).toMatchObject({ id: posts.ownDraft.id, title: "Updated" });
      expect(await outcomeOf(upsert(posts.ownPublished))).toBe("FORBIDDEN");
      for (const unseen of [{ id: "absent" }, posts.colleagueDraft, posts.foreign])
        expect(await upsert(unseen)).toMatchObject({ title: "Created", authorId: people.author.id });
      expect(await prisma().post.count({ where: { title: "Updated" } })).toBe(1);
    },
  );
});

scenario("a caught miss does a transaction no harm", async ({ ctxOf, posts }) => {
  const { db } = await ctxOf("publisher");
  expect(await db.$transaction((tx) => outcomeOf(tx.post.perform("publish", { id: posts.foreign.id })))).toBe(
    "NOT_FOUND",
  );
});
