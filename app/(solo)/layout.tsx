import type { ReactNode } from "react";
import { ApiProvider } from "@/components/api/provider";
import { Solo } from "@/components/ui/layout";

export default function SoloLayout({ children }: { children: ReactNode }): ReactNode {
  return (
    <ApiProvider>
      <Solo>{children}</Solo>
    </ApiProvider>
  );
}
