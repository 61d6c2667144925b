import { makePosts, type Posts } from "../support/posts";
import type { Cases, Input } from "../support/resource-cases";

const post =
  (name: keyof Posts, more = {}): Input =>
  async ({ world }) => ({ id: (await makePosts(world))[name].id, ...more });
const none: Input = () => ({});

export const cases: Cases = {
  // One column for each of viewer, author, editor, publisher, admin and owner.
  // prettier-ignore
  table: [
    ["post.list",         "",                        "200 200 200 200 200 200", none],
    ["post.get",          "published",               "200 200 200 200 200 200", post("colleaguePublished")],
    ["post.get",          "the author's draft",      "404 200 200 200 200 200", post("ownDraft")],
    ["post.get",          "a coauthored draft",      "404 200 200 200 200 200", post("coauthoredDraft")],
    ["post.get",          "a colleague's draft",     "404 404 200 200 200 200", post("colleagueDraft")],
    ["post.create",       "",                        "403 200 403 200 200 200", () => ({ title: "New", body: "Text" })],
    ["post.create",       "with notes",              "403 403 403 403 403 403", () => ({ title: "New", body: "Text", editorNotes: "Hm" })],
    ["post.create",       "as published",            "403 403 403 403 403 403", () => ({ title: "New", body: "Text", status: "published" })],
    ["post.create",       "in another's name",       "403 403 403 403 403 403", ({ people }) => ({ title: "New", body: "Text", authorId: people.colleague.id })],
    ["post.update",       "the author's draft",      "403 200 200 200 200 200", post("ownDraft", { title: "Changed" })],
    ["post.update",       "a coauthored draft",      "403 200 200 200 200 200", post("coauthoredDraft", { title: "Changed" })],
    ["post.update",       "the author's, in review", "403 403 200 200 200 200", post("ownReview", { title: "Changed" })],
    ["post.update",       "the author's, published", "403 403 200 200 200 200", post("ownPublished", { title: "Changed" })],
    ["post.update",       "a colleague's draft",     "403 404 200 200 200 200", post("colleagueDraft", { title: "Changed" })],
    ["post.update",       "notes",                   "403 403 200 200 200 200", post("ownDraft", { editorNotes: "Changed" })],
    ["post.update",       "status",                  "403 403 403 403 403 403", post("ownDraft", { status: "published" })],
    ["post.update",       "team",                    "403 403 403 403 200 200", post("northDraft", { teamId: null }), { audited: true }],
    ["post.move",         "to another author",       "403 403 403 403 200 200", async ({ world, people }) => ({ id: (await makePosts(world)).ownDraft.id, authorId: people.colleague.id })],
    ["post.submit",       "the author's draft",      "403 200 403 403 200 200", post("ownDraft")],
    ["post.submit",       "a coauthored draft",      "403 403 403 403 200 200", post("coauthoredDraft")],
    ["post.submit",       "a colleague's draft",     "403 404 403 403 200 200", post("colleagueDraft")],
    ["post.submit",       "already in review",       "403 409 403 403 409 409", post("ownReview")],
    ["post.publish",      "a draft",                 "403 403 403 200 200 200", post("ownDraft")],
    ["post.publish",      "in review",               "403 403 403 200 200 200", post("ownReview")],
    ["post.publish",      "already published",       "403 403 403 409 409 409", post("ownPublished")],
    ["post.unpublish",    "published",               "403 403 403 200 200 200", post("ownPublished")],
    ["post.unpublish",    "a draft",                 "403 403 403 409 409 409", post("ownDraft")],
    ["post.delete",       "the author's draft",      "403 403 403 200 200 200", post("ownDraft")],
    ["team.delete",       "with a post",             "403 403 403 403 409 409", async ({ world }) => ({ id: (await makePosts(world)).northDraft.teamId })],
  ],
  unaudited: ["post.create", "post.update", "post.delete"],
  foreign: async (world) => ({ post: (await makePosts(world)).foreign.id }),
  besideId: ({ teams }) => ({ "post.update": { title: "Taken" }, "post.move": { teamId: teams.north.id } }),
};
