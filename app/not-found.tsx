import type { ReactNode } from "react";
import { Plain } from "@/components/ui/layout";
import { NotFound } from "@/components/ui/not-found";

export const metadata = { title: "Page not found" };

export default function NotFoundPage(): ReactNode {
  return (
    <Plain>
      <NotFound />
    </Plain>
  );
}
