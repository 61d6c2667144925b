import { screen, waitFor } from "@testing-library/react";
import userEvent from "@testing-library/user-event";
import { expect } from "vitest";
import { EditPost, NewPost } from "@/components/post/post-editors";
import { prisma } from "@/server/db/unrestricted";
import { scenario } from "../support/render";

const patiently = { timeout: 20_000 };

function stateOf(label: string) {
  const control = screen.queryByLabelText<HTMLInputElement>(label);
  return control ? (control.disabled ? "locked" : "open") : "hidden";
}

scenario.for([
  ["author", "open locked hidden hidden hidden"],
  ["editor", "open open open hidden hidden"],
  ["admin", "open open open open open"],
] as const)(
  "the %s's form has title, visibility, notes, team and author %s",
  async ([who, states], { renderAs, as, ctxOf, acme, posts }) => {
    const post = JSON.parse(
      JSON.stringify(await as(who).post.get({ orgId: acme.id, id: posts.ownDraft.id })),
    );
    await renderAs(
      who,
      <EditPost post={post} writable={(await ctxOf(who)).access.fields("update:post", post)} />,
    );
    await waitFor(
      () =>
        expect(
          ["Title", "Visibility", "Editors' notes", "Team", "Choose author"].map(stateOf).join(" "),
        ).toBe(states),
      patiently,
    );

    // Someone else's edit of another field, made while this form is open, survives its save.
    await prisma().post.update({ where: { id: post.id }, data: { body: "Edited meanwhile" } });
    await userEvent.type(screen.getByLabelText("Title"), "!");
    await userEvent.click(screen.getByRole("button", { name: "Save changes" }));
    const stored = () => prisma().post.findFirst({ where: { id: post.id } });
    await expect.poll(stored, patiently).toEqual({
      ...posts.ownDraft,
      title: "ownDraft!",
      body: "Edited meanwhile",
      updatedAt: expect.any(Date),
    });
  },
);

scenario(
  "a member with a limit sees their usage before they write",
  async ({ renderAs, as, acme, memberWith }) => {
    const member = await memberWith(["create:post"], { limits: { "create:post": 10 } });
    await as(member).post.create({ orgId: acme.id, title: "First", body: "" });
    await renderAs(member, <NewPost writable={["title", "body"]} />);
    expect((await screen.findByRole("listitem", {}, patiently)).textContent).toBe(
      "Create posts1 of 10 used this month",
    );
  },
);
