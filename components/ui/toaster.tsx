"use client";

import type { ReactNode } from "react";
import { Toaster as Sonner } from "sonner";

const colours = {
  "--normal-bg": "var(--color-raised)",
  "--normal-text": "var(--color-ink)",
  "--normal-border": "var(--color-edge)",
  fontFamily: "inherit",
};

export function Toaster(): ReactNode {
  return <Sonner style={colours} />;
}
