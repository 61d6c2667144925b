import { defineResource, me } from "../access/define";
import { models } from "../generated/models";

const mine = { OR: [{ authorId: me.id }, { coauthorIds: { has: me.id } }] } as const;
const ofMyTeams = { teamId: { in: me.teamIds } } as const;

export const postScopes = defineResource("post", {
  label: "Posts",
  model: models.Post,
  titleField: "title",
  reserved: ["teamId"],
  userIds: ["coauthorIds"],
  stamps: { authorId: me.id, status: "draft" },
  scopes: {
    "read:post": {
      label: "Read posts",
      description: "See all posts in any state, with the editors' notes.",
      roles: ["editor"],
    },
    "read:post:published": {
      label: "Read published posts",
      description: "See posts once they are published.",
      roles: ["viewer"],
      when: { status: "published" },
      except: ["editorNotes"],
    },
    "read:post:own": {
      label: "Read own posts",
      description: "See the posts that one wrote or coauthors, in any state.",
      roles: ["author"],
      when: mine,
      except: ["editorNotes"],
    },
    "read:post:team": {
      label: "Read team posts",
      description: "See the posts of one's teams, in any state.",
      when: ofMyTeams,
      except: ["editorNotes"],
    },
    "read:post:public": {
      label: "Read public posts",
      description: "See posts that are both published and public.",
      roles: ["visitor"],
      when: { status: "published", visibility: "public" },
      except: ["editorNotes", "authorId", "coauthorIds", "teamId"],
    },
    "create:post": {
      label: "Create posts",
      description: "Start a draft under one's own name.",
      roles: ["author"],
      fields: ["title", "body", "visibility", "coauthorIds", "teamId"],
    },
    "update:post": {
      label: "Edit posts",
      description: "Change any post in any state, and the editors' notes.",
      roles: ["editor"],
    },
    "update:post:own-draft": {
      label: "Edit own drafts",
      description: "Change the title and text of drafts that one wrote or coauthors.",
      roles: ["author"],
      when: { status: "draft", ...mine },
      fields: ["title", "body"],
    },
    "update:post:team": {
      label: "Edit team posts",
      description: "Change the posts of one's teams.",
      when: ofMyTeams,
      except: ["editorNotes"],
    },
    "submit:post": { label: "Submit posts", description: "Send any draft to review." },
    "submit:post:own": {
      label: "Submit own posts",
      description: "Send one's own drafts to review.",
      roles: ["author"],
      when: { authorId: me.id },
    },
    "publish:post": {
      label: "Publish posts",
      description: "Publish posts, and take them back to draft.",
      roles: ["publisher"],
    },
    "move:post": {
      label: "Move posts",
      description: "Give a post to another team or author.",
      fields: ["teamId", "authorId"],
    },
    "delete:post": { label: "Delete posts", description: "Delete any post for good.", roles: ["publisher"] },
  },
  actions: {
    submit: { scope: "submit:post", from: { status: "draft" }, set: { status: "review" } },
    publish: {
      scope: "publish:post",
      from: { status: { in: ["draft", "review"] } },
      set: () => ({ status: "published" as const, publishedAt: new Date() }),
    },
    unpublish: {
      scope: "publish:post",
      from: { status: "published" },
      set: { status: "draft", publishedAt: null },
    },
  },
});
