import type { ReactNode } from "react";
import { membershipOf, type Session } from "@/lib/access";
import { withReturnPath } from "@/lib/return-path";
import { SignOutButton } from "../account/sign-out-button";
import type { Outputs } from "../api/trpc";
import { ButtonLink } from "../ui/button";
import { PageHeader } from "../ui/layout";
import { AcceptForm } from "./accept-form";

interface JoinByLinkProps {
  token: string;
  link: Outputs["joinLink"]["preview"] | null;
  session: Session | null;
}

export function JoinByLink({ token, link, session }: JoinByLinkProps): ReactNode {
  const here = `/join/link?token=${encodeURIComponent(token)}`;
  const membership = membershipOf(session, link?.orgId);
  if (!link || membership) {
    return (
      <>
        {membership ? (
          <PageHeader title={`You are already in ${membership.name}`} />
        ) : (
          <PageHeader
            title="This link no longer works"
            description="It has expired, been used up or been revoked. Ask for a new one."
          />
        )}
        <ButtonLink href={membership ? `/o/${membership.slug}` : "/home"}>Continue</ButtonLink>
      </>
    );
  }
  return (
    <>
      <PageHeader title={`Join ${link.orgName}`} description={`This link lets you in as ${link.roleName}.`} />
      {session ? (
        <>
          <AcceptForm token={token} way="joinLink" />
          <div className="mt-6 flex items-center justify-between gap-3 border-t pt-5">
            <span className="truncate text-muted">{session.user.email}</span>
            <SignOutButton next={here}>Switch account</SignOutButton>
          </div>
        </>
      ) : (
        <div className="flex gap-2">
          <ButtonLink look="primary" href={withReturnPath("/sign-up", here)}>
            Create an account
          </ButtonLink>
          <ButtonLink href={withReturnPath("/sign-in", here)}>Sign in</ButtonLink>
        </div>
      )}
    </>
  );
}
