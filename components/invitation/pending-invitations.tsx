"use client";

import { useMutation, useQuery } from "@tanstack/react-query";
import { useRouter } from "next/navigation";
import { lazy, Suspense, type ReactNode } from "react";
import { toast } from "sonner";
import { listInWords } from "@/lib/format";
import { withToast } from "../api/toasts";
import { useTRPC } from "../api/trpc";
import { Button } from "../ui/button";
import { Row, RowText } from "../ui/layout";

// This is on every page of an organization and nearly always empty, so it loads the form libraries late.
const Confirm = lazy(async () => ({ default: (await import("../ui/dialog")).Confirm }));

/** Invitations to the user's address, and `withDomains` the organizations that its domain may join. Nothing if there are none. */
export function PendingInvitations({ withDomains }: { withDomains?: boolean }): ReactNode {
  const trpc = useTRPC();
  const router = useRouter();
  const { data } = useQuery(trpc.invitation.pending.queryOptions());
  const entering = {
    onError: withToast("").onError,
    onSuccess({ slug, name }: { slug: string; name: string }) {
      toast.success(`You joined ${name}.`);
      router.push(`/o/${slug}`);
    },
  };
  const accept = useMutation(trpc.invitation.accept.mutationOptions(entering));
  const join = useMutation(trpc.joinDomain.accept.mutationOptions(entering));
  const decline = useMutation(trpc.invitation.decline.mutationOptions());
  const invitations = data?.invitations ?? [];
  const domains = (withDomains && data?.domains) || [];
  if (invitations.length + domains.length === 0) return null;
  return (
    <ul
      aria-label="Your invitations"
      className="mb-8 divide-y rounded-lg border border-accent-ink/30 bg-accent-ink/5"
    >
      {invitations.map(({ id, orgName, invitedBy, roleNames }) => (
        <Row key={id}>
          <RowText
            title={`You are invited to ${orgName}`}
            detail={`As ${listInWords(roleNames)}, by ${invitedBy}`}
          />
          <div className="flex gap-2">
            <Suspense>
              <Confirm
                trigger={<Button aria-label={`Decline the invitation to ${orgName}`}>Decline</Button>}
                title={`Decline the invitation to ${orgName}?`}
                description="To join later you need a new one."
                action="Decline"
                onConfirm={() => decline.mutateAsync({ id })}
              />
            </Suspense>
            <Button
              look="primary"
              aria-label={`Accept the invitation to ${orgName}`}
              busy={accept.isPending}
              onClick={() => accept.mutate({ id })}
            >
              Accept
            </Button>
          </div>
        </Row>
      ))}
      {domains.map(({ id, orgName, roleName }) => (
        <Row key={id}>
          <RowText title={orgName} detail={`Your address may join as ${roleName}`} />
          <Button
            look="primary"
            aria-label={`Join ${orgName}`}
            busy={join.isPending}
            onClick={() => join.mutate({ id })}
          >
            Join
          </Button>
        </Row>
      ))}
    </ul>
  );
}
