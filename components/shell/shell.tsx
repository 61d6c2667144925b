"use client";

import { Menu as MenuIcon } from "lucide-react";
import { Dialog } from "radix-ui";
import { useState, type ReactNode } from "react";
import { useAccess } from "../access";
import { ForbiddenBoundary } from "../access/refusals";
import { ViewingBanner } from "../explorer/view-as";
import { PendingInvitations } from "../invitation/pending-invitations";
import { Button } from "../ui/button";
import { overlayClass } from "../ui/classes";
import { Sidebar } from "./sidebar";

function Drawer(): ReactNode {
  const [open, setOpen] = useState(false);
  return (
    <Dialog.Root open={open} onOpenChange={setOpen}>
      <Dialog.Trigger asChild>
        <Button look="quiet" aria-label="Open navigation" className="w-8">
          <MenuIcon />
        </Button>
      </Dialog.Trigger>
      <Dialog.Portal>
        <Dialog.Overlay className={overlayClass} />
        <Dialog.Content
          aria-describedby={undefined}
          className="fixed inset-y-0 left-0 z-40 w-64 border-r bg-panel outline-none"
          onClick={({ target }) => (target as Element).closest("a") && setOpen(false)}
        >
          <Dialog.Title className="sr-only">Navigation</Dialog.Title>
          <Sidebar />
        </Dialog.Content>
      </Dialog.Portal>
    </Dialog.Root>
  );
}

export function Shell({ children }: { children: ReactNode }): ReactNode {
  const { org } = useAccess();
  return (
    <div className="min-h-dvh md:pl-56">
      <aside className="fixed inset-y-0 left-0 z-20 w-56 border-r bg-panel max-md:hidden">
        <Sidebar />
      </aside>
      <header className="sticky top-0 z-10 flex h-12 items-center gap-2 border-b bg-panel px-2 md:hidden">
        <Drawer />
        <span className="truncate font-semibold">{org.name}</span>
      </header>
      <ViewingBanner />
      <main id="main" className="mx-auto max-w-5xl px-4 py-6 md:px-8 md:py-10">
        <PendingInvitations />
        <ForbiddenBoundary>{children}</ForbiddenBoundary>
      </main>
    </div>
  );
}
