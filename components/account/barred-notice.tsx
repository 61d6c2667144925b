"use client";

import { useMutation } from "@tanstack/react-query";
import type { ReactNode } from "react";
import type { SessionMembership } from "@/lib/access";
import { useTRPC } from "../api/trpc";
import { Button } from "../ui/button";
import { Confirm } from "../ui/dialog";
import { Alert } from "../ui/form";

/** For an organization whose pages, its settings too, are closed until the member has a second factor. */
export function BarredNotice({ membership: { orgId, name } }: { membership: SessionMembership }): ReactNode {
  const leave = useMutation(useTRPC().org.leave.mutationOptions());
  return (
    <div className="grid gap-2 sm:grid-cols-[1fr_auto]">
      <Alert>Set up a second factor below to get into {name}.</Alert>
      <Confirm
        trigger={<Button className="sm:h-auto">Leave it instead</Button>}
        title={`Leave ${name}?`}
        description="The keys, invitations, links and domains that you made end."
        action="Leave"
        onConfirm={() => leave.mutateAsync({ orgId })}
      />
    </div>
  );
}
