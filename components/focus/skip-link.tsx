"use client";

import type { MouseEvent, ReactNode } from "react";
import { mainContent, restFocusOn } from "./move-focus";

// Following the fragment would add a history entry that Next's router cannot go back to.
function skip(event: MouseEvent): void {
  const main = mainContent();
  if (!main) return;
  event.preventDefault();
  restFocusOn(main);
}

export function SkipLink(): ReactNode {
  return (
    <a
      href="#main"
      onClick={skip}
      className="fixed top-2 left-2 z-50 rounded-md border border-edge bg-raised px-3 py-2 font-medium not-focus:-translate-y-16 focus:shadow-lg"
    >
      Skip to content
    </a>
  );
}
