"use client";

import type { ReactNode } from "react";
import { toast } from "sonner";
import { messageOf } from "../api/errors";
import { Avatar } from "../ui/avatar";
import { useHydrated } from "../ui/use-hydrated";
import { signIn } from "./session";

interface DemoAccountsProps {
  accounts: { email: string; password: string; name: string; summary: string }[];
  next: string;
}

export function DemoAccounts({ accounts, next }: DemoAccountsProps): ReactNode {
  const hydrated = useHydrated();
  if (accounts.length === 0) return null;
  return (
    <section aria-labelledby="demo" className="mt-8">
      <h2 id="demo" className="mb-2 text-[13px] font-medium text-muted">
        Demo accounts, in development only
      </h2>
      <ul className="divide-y rounded-lg border">
        {accounts.map(({ email, password, name, summary }) => (
          <li key={email}>
            <button
              type="button"
              disabled={!hydrated}
              onClick={() =>
                void signIn("credentials", { email, password }, next).catch((error: unknown) =>
                  toast.error(messageOf(error)),
                )
              }
              className="flex w-full items-center gap-2.5 rounded-lg px-3 py-1.5 text-left hover:bg-panel"
            >
              <Avatar name={name} />
              <span className="shrink-0 font-medium">{name}</span>
              <span className="ml-auto text-right text-xs text-muted">{summary}</span>
            </button>
          </li>
        ))}
      </ul>
    </section>
  );
}
