"use client";

import { useMutation, useQuery } from "@tanstack/react-query";
import type { ReactNode } from "react";
import type { Session } from "@/lib/access";
import { useTRPC, type Outputs } from "../api/trpc";
import { Button, ButtonLink } from "../ui/button";
import { Confirm } from "../ui/dialog";
import { Alert } from "../ui/form";
import { BackLink, PageHeader, Row, Rows, RowText, Section } from "../ui/layout";
import { QueryState } from "../ui/query-state";
import { BarredNotice } from "./barred-notice";
import { DeleteAccount, DownloadButton, EmailForm, NameForm, PasswordForm } from "./account-forms";
import { ProviderButtons } from "./provider-buttons";
import { SecondFactor } from "./second-factor";
import { SignOutButton } from "./sign-out-button";

function LinkedAccounts({ linked, providers }: Outputs["account"]["overview"]): ReactNode {
  const unlink = useMutation(useTRPC().account.unlink.mutationOptions());
  if (linked.length + Object.keys(providers).length === 0) return null;
  const unlinked = Object.entries(providers).filter(
    ([id]) => !linked.some(({ provider }) => provider === id),
  );
  return (
    <Section title="Other ways in" description="Linked accounts sign you in without a password.">
      {linked.length === 0 ? (
        <p>None is linked.</p>
      ) : (
        <Rows label="Linked accounts">
          {linked.map(({ id, provider, label }) => (
            <Row key={id}>
              <RowText title={providers[provider] ?? `${provider} (turned off)`} detail={label} />
              <Confirm
                trigger={<Button look="quiet">Unlink</Button>}
                title="Unlink this?"
                description={`${label} will no longer sign you in.`}
                action="Unlink it"
                onConfirm={() => unlink.mutateAsync({ id })}
              />
            </Row>
          ))}
        </Rows>
      )}
      <ProviderButtons linking providers={Object.fromEntries(unlinked)} next="/account" />
    </Section>
  );
}

export function AccountPage({ session: first, problem }: { session: Session; problem?: string }): ReactNode {
  const trpc = useTRPC();
  const overview = useQuery(trpc.account.overview.queryOptions(undefined, { refetchInterval: 60_000 }));
  const { user, memberships } = useQuery(trpc.account.me.queryOptions()).data ?? first;
  const barred = memberships.filter(({ needsSecondFactor }) => needsSecondFactor);
  return (
    <>
      <BackLink href="/home">Back</BackLink>
      <PageHeader title="Your account" description={user.email}>
        <ButtonLink href="/account/sessions">Sessions</ButtonLink>
        <SignOutButton />
      </PageHeader>
      <QueryState query={overview}>
        {(account) => (
          <>
            <div className="mb-6 grid gap-3 empty:hidden">
              {problem && <Alert>{problem}</Alert>}
              {barred.map((membership) => (
                <BarredNotice key={membership.orgId} membership={membership} />
              ))}
              {!account.signedInRecently && (
                <div className="flex flex-wrap items-center justify-between gap-2 rounded-md border bg-panel px-3 py-2">
                  Changing how you sign in, or downloading your data, takes a fresh sign-in.
                  <SignOutButton next="/sign-in?next=/account">Sign in again</SignOutButton>
                </div>
              )}
            </div>
            <Section title="Profile" description="How others in your organizations see you.">
              <NameForm name={user.name} />
            </Section>
            <Section title="Address" description="It changes once you open a link sent to the new one.">
              <EmailForm />
            </Section>
            <Section title="Password" description="Changing it ends your other sessions.">
              <PasswordForm hasPassword={account.hasPassword} />
            </Section>
            <LinkedAccounts {...account} />
            <Section
              title="Second factor"
              description="A code from an authenticator app, however you sign in."
            >
              <SecondFactor codesLeft={account.recoveryCodesLeft} />
            </Section>
            <Section
              title="Your data"
              description="If you delete your account, what you wrote stays with its organization."
            >
              <div className="flex flex-wrap gap-2">
                <DownloadButton />
                <DeleteAccount hasPassword={account.hasPassword} />
              </div>
            </Section>
          </>
        )}
      </QueryState>
    </>
  );
}
