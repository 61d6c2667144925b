import type { ReactNode } from "react";
import { ApiProvider } from "@/components/api/provider";
import { Plain } from "@/components/ui/layout";

export default function AccountLayout({ children }: LayoutProps<"/account">): ReactNode {
  return (
    <ApiProvider>
      <Plain>{children}</Plain>
    </ApiProvider>
  );
}
