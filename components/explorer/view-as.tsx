"use client";

import { useMutation } from "@tanstack/react-query";
import { Eye } from "lucide-react";
import type { ReactNode } from "react";
import { Can, useAccess } from "../access";
import { loadPage } from "../account/load-page";
import { withToast } from "../api/toasts";
import { useTRPC } from "../api/trpc";
import { Button } from "../ui/button";

// Both end in a full page load, so that nothing cached under one set of rights is shown under the other.

export function ViewAsButton({ roleId }: { roleId: string }): ReactNode {
  const { org, membership } = useAccess();
  const start = useMutation(
    useTRPC().access.viewAs.mutationOptions({
      ...withToast(""),
      onSuccess: () => loadPage(`/o/${org.slug}`),
    }),
  );
  if (membership.viewingAs) return null;
  return (
    <Can scope="explain:access">
      <Button busy={start.isPending} onClick={() => start.mutate({ orgId: org.id, roleId })}>
        <Eye /> View as this role
      </Button>
    </Can>
  );
}

export function ViewingBanner(): ReactNode {
  const { org, membership } = useAccess();
  const stop = useMutation(
    useTRPC().access.stopViewing.mutationOptions({
      ...withToast(""),
      onSuccess: () => loadPage(`/o/${org.slug}/access`),
    }),
  );
  if (!membership.viewingAs) return null;
  return (
    <section
      aria-label="Viewing as a role"
      className="sticky top-12 z-10 flex items-center justify-between gap-3 bg-accent px-4 py-1.5 text-white md:top-0"
    >
      <p className="wrap-anywhere">
        You are viewing as <strong>{membership.viewingAs.name}</strong>. It is read-only.
      </p>
      <Button
        className="text-ink focus-visible:outline-white"
        busy={stop.isPending}
        onClick={() => stop.mutate()}
      >
        Stop viewing
      </Button>
    </section>
  );
}
