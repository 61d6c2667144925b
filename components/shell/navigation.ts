import {
  FileText, // example
  KeyRound,
  MailPlus,
  Network,
  ScanSearch,
  ScrollText,
  Settings,
  Shield,
  Users,
  type LucideIcon,
} from "lucide-react";
import type { Route } from "next";
import type { AppAccess, Permission } from "@/lib/scopes";

interface Entry {
  label: string;
  /** The folder under app/o/[org]. */
  path: string;
  icon: LucideIcon;
  /** What its page requires. */
  scope?: Permission;
}

export const navigation: readonly Entry[] = [
  { label: "Posts", path: "posts", icon: FileText, scope: "read:post" }, // example
  { label: "Members", path: "members", icon: Users, scope: "read:member" },
  { label: "Invitations", path: "invitations", icon: MailPlus, scope: "read:invitation" },
  { label: "Teams", path: "teams", icon: Network, scope: "read:team" },
  { label: "Roles", path: "roles", icon: Shield, scope: "read:role" },
  { label: "Access explorer", path: "access", icon: ScanSearch, scope: "explain:access" },
  { label: "API keys", path: "api-keys", icon: KeyRound, scope: "read:api-key" },
  { label: "Audit log", path: "audit", icon: ScrollText, scope: "read:audit" },
  { label: "Settings", path: "settings", icon: Settings },
];

/** The entries that this member can open. The first is their home page. */
export function entriesFor(access: Pick<AppAccess, "canSome">, slug: string): (Entry & { href: Route })[] {
  return navigation
    .filter(({ scope }) => !scope || access.canSome(scope))
    .map((entry) => ({ ...entry, href: `/o/${slug}/${entry.path}` as Route }));
}
