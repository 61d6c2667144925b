"use client";

import type { ReactNode } from "react";
import type { Permission } from "@/lib/scopes";
import { useAccess } from "./use-access";

interface CanProps {
  scope: Permission;
  /** A record to test. If it is given and is `undefined`, as while it loads, nothing is allowed. */
  on?: object | null;
  fallback?: ReactNode;
  children: ReactNode;
}

export function Can(props: CanProps): ReactNode {
  const { hasScope } = useAccess();
  const allowed = "on" in props ? hasScope(props.scope, props.on) : hasScope(props.scope);
  return allowed ? props.children : props.fallback;
}
