"use client";

import { useMutation } from "@tanstack/react-query";
import type { ReactNode } from "react";
import { messageOf } from "../api/errors";
import { useTRPCClient } from "../api/trpc";
import { Button } from "../ui/button";
import { Alert } from "../ui/form";
import { useHydrated } from "../ui/use-hydrated";
import { goToProvider } from "./session";

interface ProviderButtonsProps {
  /** Names by id, of those that are set up. */
  providers: Record<string, string>;
  next: string;
  /** For someone who is signed in. */
  linking?: boolean;
  /** A wallet cannot start an account, since it proves no address. */
  noWallet?: boolean;
}

export function ProviderButtons({ providers, next, linking, noWallet }: ProviderButtonsProps): ReactNode {
  const api = useTRPCClient();
  const hydrated = useHydrated();
  const start = useMutation({
    async mutationFn(id: string) {
      if (id !== "ethereum") return goToProvider(id, next);
      const wallet = await import("./wallet");
      return linking ? wallet.linkWallet(api) : wallet.signInWithWallet(api, next);
    },
  });
  const offered = Object.entries(providers).filter(([id]) => !(noWallet && id === "ethereum"));
  if (offered.length === 0) return null;
  return (
    <div
      className={linking ? "mt-3 flex flex-wrap gap-2" : "mt-5 grid gap-2 border-t pt-5 *:h-auto *:min-h-9"}
    >
      {offered.map(([id, name]) => (
        <Button
          key={id}
          disabled={!hydrated}
          busy={start.isPending && start.variables === id}
          onClick={() => start.mutate(id)}
        >
          {linking ? "Link" : "Continue with"} {name}
        </Button>
      ))}
      {start.error && <Alert>{messageOf(start.error)}</Alert>}
    </div>
  );
}
