"use client";

import type { ReactNode } from "react";
import { Button } from "../ui/button";
import { signOut } from "./session";

export function SignOutButton({
  next,
  children = "Sign out",
}: {
  next?: string;
  children?: ReactNode;
}): ReactNode {
  return <Button onClick={() => void signOut(next)}>{children}</Button>;
}
