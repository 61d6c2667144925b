"use client";

import { use, useEffect, type ReactNode } from "react";
import { Toaster as Sonner } from "sonner";
import { FillToasterSlot } from "./toaster-slot";

const colours = {
  "--normal-bg": "var(--color-raised)",
  "--normal-text": "var(--color-ink)",
  "--normal-border": "var(--color-edge)",
  fontFamily: "inherit",
};

export function Toaster(): ReactNode {
  // If sonner saw the focus come, it would send it back on leaving, and Tab could not get past a toast.
  return (
    <div onFocusCapture={(event) => event.stopPropagation()}>
      <Sonner
        style={colours}
        toastOptions={{
          className:
            "focus-visible:outline-2! focus-visible:outline-solid! focus-visible:outline-accent-ink!",
        }}
      />
    </div>
  );
}

/** For a layout whose pages raise toasts. */
export function useToaster(): void {
  const fill = use(FillToasterSlot);
  useEffect(() => fill(<Toaster />), [fill]);
}
