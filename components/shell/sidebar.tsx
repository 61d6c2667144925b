"use client";

import { ChevronsUpDown } from "lucide-react";
import Link from "next/link";
import { usePathname } from "next/navigation";
import { lazy, startTransition, Suspense, useState, type ReactNode } from "react";
import { listInWords } from "@/lib/format";
import { useAccess } from "../access";
import { Avatar } from "../ui/avatar";
import { entriesFor } from "./navigation";
import type { SidebarMenuName } from "./sidebar-menu";

// A menu's code is large for something that most visits never open, so it waits until one is approached.
const loadMenu = () => import("./sidebar-menu");
const SidebarMenu = lazy(loadMenu);

function MenuButton({ name, children }: { name: SidebarMenuName; children: ReactNode }): ReactNode {
  const [pressed, setPressed] = useState(false);
  const preload = (): void => void loadMenu().catch(() => undefined);
  const trigger = (
    <button
      type="button"
      aria-haspopup="menu"
      onPointerEnter={preload}
      onFocus={preload}
      onClick={() => startTransition(() => setPressed(true))}
      className="flex w-full items-center gap-2 rounded-md px-2 py-1.5 text-left hover:bg-hover"
    >
      {children}
    </button>
  );
  return <Suspense>{pressed ? <SidebarMenu name={name} trigger={trigger} /> : trigger}</Suspense>;
}

function OrgSwitcher(): ReactNode {
  const { org } = useAccess();
  return (
    <MenuButton name="organizations">
      <Avatar square name={org.name} />
      <span className="flex-1 truncate font-semibold">{org.name}</span>
      <span className="sr-only">, switch organization</span>
      <ChevronsUpDown className="size-4 shrink-0 text-muted" />
    </MenuButton>
  );
}

function AccountMenu(): ReactNode {
  const { session, membership } = useAccess();
  return (
    <MenuButton name="account">
      <Avatar name={session.user.name} />
      <span className="min-w-0">
        <span className="block truncate font-medium">{session.user.name}</span>
        <span className="block truncate text-xs text-muted">
          {listInWords(membership.roles.map(({ name }) => name))}
        </span>
      </span>
      <span className="sr-only">, account menu</span>
    </MenuButton>
  );
}

export function Sidebar(): ReactNode {
  const access = useAccess();
  const pathname = usePathname();
  return (
    <div className="flex h-full flex-col gap-3 p-3">
      <OrgSwitcher />
      <nav aria-label="Main" className="grid flex-1 content-start gap-0.5">
        {entriesFor(access, access.org.slug).map(({ label, href, icon: Icon }) => (
          <Link
            key={href}
            href={href}
            prefetch={false}
            aria-current={`${pathname}/`.startsWith(`${href}/`) ? "page" : undefined}
            className="flex h-8 items-center gap-2.5 rounded-md px-2.5 font-medium text-muted hover:bg-hover hover:text-ink aria-[current]:bg-hover aria-[current]:text-ink"
          >
            <Icon className="size-4" />
            {label}
          </Link>
        ))}
      </nav>
      <AccountMenu />
    </div>
  );
}
