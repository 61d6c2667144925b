"use client";

import { QueryClientProvider } from "@tanstack/react-query";
import { createTRPCClient, httpBatchLink, type TRPCLink } from "@trpc/client";
import { useState, type ReactNode } from "react";
import type { AppRouter } from "@/server/router";
import { createQueryClient } from "./query-client";
import { TRPCProvider } from "./trpc";

/** `link` replaces HTTP, for tests. */
export function ApiProvider({
  link,
  children,
}: {
  link?: TRPCLink<AppRouter>;
  children: ReactNode;
}): ReactNode {
  const [queryClient] = useState(createQueryClient);
  const [trpcClient] = useState(() =>
    createTRPCClient<AppRouter>({
      links: [link ?? httpBatchLink({ url: "/api/trpc", maxItems: 20, maxURLLength: 8000 })],
    }),
  );
  return (
    <QueryClientProvider client={queryClient}>
      <TRPCProvider trpcClient={trpcClient} queryClient={queryClient}>
        {children}
      </TRPCProvider>
    </QueryClientProvider>
  );
}
