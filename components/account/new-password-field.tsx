import type { ReactNode } from "react";
import { TextField } from "../ui/field";

export function NewPasswordField({
  label = "New password",
  autoFocus,
}: {
  label?: string;
  autoFocus?: boolean;
}): ReactNode {
  return (
    <TextField
      name="password"
      label={label}
      type="password"
      autoComplete="new-password"
      hint="At least 10 characters."
      autoFocus={autoFocus}
    />
  );
}
