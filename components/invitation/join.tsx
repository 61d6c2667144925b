import type { ReactNode } from "react";
import { listInWords } from "@/lib/format";
import { NewAccountForm } from "../account/new-account-form";
import { ProviderButtons } from "../account/provider-buttons";
import { SignInForm } from "../account/sign-in-form";
import { SignOutButton } from "../account/sign-out-button";
import type { Outputs } from "../api/trpc";
import { ButtonLink } from "../ui/button";
import { PageHeader } from "../ui/layout";
import { AcceptForm } from "./accept-form";

interface JoinProps {
  token: string;
  invitation: Outputs["invitation"]["preview"] | null;
  signedInAs?: string;
  providers: Record<string, string>;
}

export function Join({ token, invitation, signedInAs, providers }: JoinProps): ReactNode {
  if (!invitation) {
    return (
      <>
        <PageHeader
          title="This invitation no longer works"
          description="It has been used, replaced or revoked, or it has expired. Ask for a new one."
        />
        <ButtonLink href="/home">{signedInAs ? "Go to your organizations" : "Sign in"}</ButtonLink>
      </>
    );
  }
  const { email, orgName, invitedBy, roleNames, hasAccount } = invitation;
  const here = `/join?token=${encodeURIComponent(token)}`;

  function wayIn(): ReactNode {
    if (signedInAs === email) return <AcceptForm token={token} />;
    if (signedInAs) {
      return (
        <>
          <p className="mb-4 rounded-lg border bg-panel px-3 py-2.5 wrap-anywhere">
            You are signed in as <strong>{signedInAs}</strong>, and this invitation is for{" "}
            <strong>{email}</strong>. It stays valid while you switch.
          </p>
          <SignOutButton next={here}>Sign out and continue</SignOutButton>
        </>
      );
    }
    return hasAccount ? (
      <SignInForm next={here} email={email} />
    ) : (
      <NewAccountForm token={token} email={email} name={invitation?.name} action="Create account and join" />
    );
  }

  return (
    <>
      <PageHeader
        title={`Join ${orgName}`}
        description={`${invitedBy} has invited ${email} as ${listInWords(roleNames)}.`}
      />
      {wayIn()}
      {!signedInAs && <ProviderButtons providers={providers} next={here} />}
    </>
  );
}
