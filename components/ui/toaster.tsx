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
  return <Sonner style={colours} />;
}

/** For a layout whose pages raise toasts. */
export function useToaster(): void {
  const fill = use(FillToasterSlot);
  useEffect(() => fill(<Toaster />), [fill]);
}
