"use client";

import { useInfiniteQuery, useMutation } from "@tanstack/react-query";
import type { ReactNode } from "react";
import { paged } from "@/lib/paging";
import { withToast } from "../api/toasts";
import { useTRPC } from "../api/trpc";
import { Badge } from "../ui/badge";
import { Button } from "../ui/button";
import { Confirm } from "../ui/dialog";
import { BackLink, PageHeader, Row, Rows } from "../ui/layout";
import { ListState } from "../ui/query-state";
import { Time } from "../ui/time";
import { SignOutButton } from "./sign-out-button";

export function SessionList(): ReactNode {
  const api = useTRPC().session;
  const sessions = useInfiniteQuery(api.list.infiniteQueryOptions({}, paged));
  const end = useMutation(api.end.mutationOptions(withToast("That session has ended.")));
  const endOthers = useMutation(api.endOthers.mutationOptions());
  return (
    <>
      <BackLink href="/account">Your account</BackLink>
      <PageHeader
        title="Sessions"
        description="Where you are signed in. A session ends after 7 days unused, or 30 in all."
      >
        <Confirm
          trigger={<Button>End all others</Button>}
          title="End all other sessions?"
          description="You stay signed in here."
          action="End them"
          onConfirm={endOthers.mutateAsync}
        />
      </PageHeader>
      <ListState query={sessions} empty={null}>
        {(items) => (
          <Rows label="Sessions">
            {items.map(({ id, device, lastUsedAt, createdAt, current }) => (
              <Row key={id}>
                <div className="min-w-0 flex-1 basis-44">
                  <p className="font-medium">
                    {device} {current && <Badge tone="accent">This one</Badge>}
                  </p>
                  <p className="text-[13px] text-muted">
                    Last used <Time withClock of={lastUsedAt} /> · Signed in <Time of={createdAt} />
                  </p>
                </div>
                {current ? (
                  <SignOutButton />
                ) : (
                  <Button
                    aria-label={`End the session on ${device}`}
                    busy={end.isPending && end.variables.id === id}
                    onClick={() => end.mutate({ id })}
                  >
                    End
                  </Button>
                )}
              </Row>
            ))}
          </Rows>
        )}
      </ListState>
    </>
  );
}
