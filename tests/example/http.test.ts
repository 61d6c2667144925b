import { expect } from "vitest";
import { httpMutation } from "../support/http";
import { headersOf, scenario } from "../support/scenario";

scenario("each refusal of a post has its status", async ({ world, acme, posts }) => {
  const status = async (who, path: string, input: object) =>
    (await httpMutation(path, { orgId: acme.id, ...input }, headersOf(world, who))).status;
  expect([
    await status("author", "post.create", { title: "New", body: "" }),
    await status("author", "post.create", { title: "" }),
    await status("visitor", "post.create", {}),
    await status("viewer", "post.create", {}),
    await status("author", "post.submit", { id: posts.colleagueDraft.id }),
    await status("author", "post.submit", { id: posts.ownReview.id }),
  ]).toEqual([200, 400, 401, 403, 404, 409]);
});
