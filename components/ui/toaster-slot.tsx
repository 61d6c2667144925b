"use client";

import { createContext, useState, type ReactNode } from "react";

export const FillToasterSlot = createContext<(toaster: ReactNode) => void>(() => undefined);

/**
 * Holds the toaster above every layout, so that a toast outlives any navigation. It is empty until
 * `useToaster` fills it, so that public pages do not load one.
 */
export function ToasterSlot({ children }: { children: ReactNode }): ReactNode {
  const [toaster, setToaster] = useState<ReactNode>();
  return (
    <FillToasterSlot value={setToaster}>
      {children}
      {toaster}
    </FillToasterSlot>
  );
}
