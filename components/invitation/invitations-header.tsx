"use client";

import Link from "next/link";
import { usePathname } from "next/navigation";
import type { ReactNode } from "react";
import { useAccess } from "../access";
import { PageHeader } from "../ui/layout";
import { InviteButton } from "./invite-button";

export function InvitationsHeader(): ReactNode {
  const { org, hasScope } = useAccess();
  const pathname = usePathname();
  const tabs = [
    { label: "Open", href: `/o/${org.slug}/invitations`, shown: hasScope("read:invitation") },
    {
      label: "Links and domain",
      href: `/o/${org.slug}/invitations/links`,
      shown: hasScope("read:invitation"),
    },
    { label: "Import", href: `/o/${org.slug}/invitations/import`, shown: hasScope("create:invitation") },
  ] as const;
  return (
    <>
      <PageHeader title="Invitations" description={`The ways into ${org.name}.`}>
        <InviteButton />
      </PageHeader>
      <nav aria-label="Ways to join" className="-mt-2 mb-6 flex gap-5 border-b">
        {tabs
          .filter(({ shown }) => shown)
          .map(({ label, href }) => (
            <Link
              key={href}
              href={href}
              aria-current={pathname === href ? "page" : undefined}
              className="-mb-px border-b-2 border-transparent py-2 font-medium text-muted hover:text-ink aria-[current]:border-accent aria-[current]:text-ink"
            >
              {label}
            </Link>
          ))}
      </nav>
    </>
  );
}
