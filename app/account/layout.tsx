import type { ReactNode } from "react";
import { ApiProvider } from "@/components/api/provider";

export default function AccountLayout({ children }: LayoutProps<"/account">): ReactNode {
  return (
    <ApiProvider>
      <main id="main" className="mx-auto max-w-3xl px-4 py-6 md:py-10">
        {children}
      </main>
    </ApiProvider>
  );
}
