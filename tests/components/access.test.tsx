import { act, screen, waitFor } from "@testing-library/react";
import userEvent from "@testing-library/user-event";
import { expect } from "vitest";
import { Can } from "@/components/access";
import { InvitationList } from "@/components/invitation/invitation-list";
import { MemberList } from "@/components/member/member-list";
import { Sidebar } from "@/components/shell/sidebar";
import { TeamList } from "@/components/team/team-list";
import { scenario } from "../support/render";

const patiently = { timeout: 20_000 };
const namesOf = (role: string) => screen.queryAllByRole(role).map(({ textContent }) => textContent);

scenario(
  "Can asks about the scope, or about the record if one is given",
  async ({ renderAs, teams, memberWith }) => {
    const cases = { own: teams.north, foreign: teams.foreign, loading: undefined };
    await renderAs(
      await memberWith(["update:team"]),
      <ul>
        <Can scope="update:team">
          <li>some</li>
        </Can>
        <Can scope="delete:team" fallback={<li>fallback</li>}>
          <li>delete</li>
        </Can>
        {Object.entries(cases).map(([name, team]) => (
          <Can key={name} scope="update:team" on={team}>
            <li>{name}</li>
          </Can>
        ))}
      </ul>,
    );
    expect(namesOf("listitem")).toEqual(["some", "fallback", "own"]);
  },
);

scenario("a refusal refreshes the member's access", async ({ renderAs, as, acme, people }) => {
  await renderAs("admin", <TeamList />);
  await userEvent.click(screen.getByRole("button", { name: "New team" }));
  await userEvent.type(screen.getByLabelText("Name"), "East");
  await as("owner").member.setRoles({
    orgId: acme.id,
    id: people.admin.memberId,
    roleIds: [acme.roles.editor],
  });
  await userEvent.click(screen.getByRole("button", { name: "Create team" }));
  await waitFor(() => expect(screen.queryByText("New team")).toBeNull(), patiently);
});

scenario(
  "the navigation has what the member can open, marks the page, and is refreshed on navigation",
  async ({ renderAs, as, acme, people }) => {
    const { navigate } = await renderAs("admin", <Sidebar />, "/o/acme/members");
    expect(namesOf("link")).toContain("Invitations");
    expect(screen.getByRole("link", { current: "page" }).textContent).toBe("Members");
    await as("owner").member.setRoles({
      orgId: acme.id,
      id: people.admin.memberId,
      roleIds: [acme.roles.viewer],
    });
    act(() => navigate("/o/acme/teams/some-team"));
    await waitFor(() => expect(namesOf("link")).not.toContain("Invitations"), patiently);
    expect(screen.getByRole("link", { current: "page" }).textContent).toBe("Teams");
  },
);

scenario("an Admin is offered neither the Owner nor the Owner role", async ({ renderAs }) => {
  await renderAs("admin", <MemberList />);
  await userEvent.click(await screen.findByRole("button", { name: "Change roles of author" }, patiently));
  await screen.findByRole("checkbox", { name: "Owner" }, patiently);
  expect(
    screen
      .getAllByRole<HTMLInputElement>("checkbox")
      .filter(({ disabled }) => disabled)
      .map((box) => box.getAttribute("aria-label")),
  ).toEqual(["Owner"]);
  expect(screen.queryByRole("button", { name: "Remove owner", hidden: true })).toBeNull();
});

scenario("a query shows that it is loading, and then that it is empty", async ({ renderAs }) => {
  await renderAs("admin", <InvitationList />);
  expect(screen.getByRole("status").getAttribute("aria-label")).toBe("Loading");
  await screen.findByText("No open invitations", {}, patiently);
  expect(screen.queryByRole("status")).toBeNull();
});

scenario("a query that fails says why, and can be tried again", async ({ renderAs, as, acme, people }) => {
  await renderAs("viewer", <InvitationList />);
  expect((await screen.findByRole("alert", {}, patiently)).textContent).toContain(
    "You need the scope See invitations",
  );
  await as("owner").invitation.create({
    orgId: acme.id,
    email: "new@example.test",
    roleIds: [acme.roles.viewer],
  });
  await as("owner").member.setRoles({
    orgId: acme.id,
    id: people.viewer.memberId,
    roleIds: [acme.roles.admin],
  });
  await userEvent.click(screen.getByRole("button", { name: "Try again" }));
  expect((await screen.findByRole("listitem", {}, patiently)).textContent).toContain("new@example.test");
});
