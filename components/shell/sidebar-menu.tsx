"use client";

import { Check, LogOut, Plus, UserRound } from "lucide-react";
import Link from "next/link";
import type { ReactNode } from "react";
import { useAccess } from "../access";
import { signOut } from "../account/session";
import { Avatar } from "../ui/avatar";
import { Menu, MenuItem, MenuSeparator } from "../ui/menu";

function Organizations(): ReactNode {
  const { session, org } = useAccess();
  return (
    <>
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
    </>
  );
}

function Account(): ReactNode {
  const { session } = useAccess();
  return (
    <>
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
    </>
  );
}

export type SidebarMenuName = "organizations" | "account";

/** Open from the start, since it is mounted by the first press of its button. */
export default function SidebarMenu({
  name,
  trigger,
}: {
  name: SidebarMenuName;
  trigger: ReactNode;
}): ReactNode {
  return (
    <Menu defaultOpen trigger={trigger}>
      {name === "account" ? <Account /> : <Organizations />}
    </Menu>
  );
}
