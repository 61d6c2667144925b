"use client";

import { Check, ChevronsUpDown, LogOut, Plus, UserRound } from "lucide-react";
import Link from "next/link";
import { usePathname } from "next/navigation";
import type { ReactNode } from "react";
import { listInWords } from "@/lib/format";
import { useAccess } from "../access";
import { signOut } from "../account/session";
import { Avatar } from "../ui/avatar";
import { Menu, MenuItem, MenuSeparator } from "../ui/menu";
import { entriesFor } from "./navigation";

const triggerClass = "flex w-full items-center gap-2 rounded-md px-2 py-1.5 text-left hover:bg-hover";

function OrgSwitcher(): ReactNode {
  const { session, org } = useAccess();
  const trigger = (
    <button type="button" className={triggerClass}>
      <Avatar square name={org.name} />
      <span className="flex-1 truncate font-semibold">{org.name}</span>
      <span className="sr-only">, switch organization</span>
      <ChevronsUpDown className="size-4 shrink-0 text-muted" />
    </button>
  );
  return (
    <Menu trigger={trigger}>
      {session.memberships.map(({ orgId, slug, name }) => (
        <MenuItem key={orgId} asChild>
          <Link href={`/o/${slug}`} prefetch={false} aria-current={orgId === org.id || undefined}>
            <Avatar square name={name} />
            <span className="flex-1 truncate">{name}</span>
            {orgId === org.id && <Check />}
          </Link>
        </MenuItem>
      ))}
      <MenuSeparator />
      <MenuItem asChild>
        <Link href="/welcome">
          <Plus /> Create or join another
        </Link>
      </MenuItem>
    </Menu>
  );
}

function AccountMenu(): ReactNode {
  const { session, membership } = useAccess();
  const trigger = (
    <button type="button" className={triggerClass}>
      <Avatar name={session.user.name} />
      <span className="min-w-0">
        <span className="block truncate font-medium">{session.user.name}</span>
        <span className="block truncate text-xs text-muted">
          {listInWords(membership.roles.map(({ name }) => name))}
        </span>
      </span>
      <span className="sr-only">, account menu</span>
    </button>
  );
  return (
    <Menu trigger={trigger}>
      <p className="truncate px-2 py-1.5 text-muted">{session.user.email}</p>
      <MenuSeparator />
      <MenuItem asChild>
        <Link href="/account">
          <UserRound /> Your account
        </Link>
      </MenuItem>
      <MenuItem onSelect={() => void signOut()}>
        <LogOut /> Sign out
      </MenuItem>
    </Menu>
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
