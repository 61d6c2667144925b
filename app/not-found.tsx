import type { ReactNode } from "react";
import { NotFound } from "@/components/ui/not-found";

export const metadata = { title: "Page not found" };

export default function NotFoundPage(): ReactNode {
  return (
    <main id="main">
      <NotFound />
    </main>
  );
}
