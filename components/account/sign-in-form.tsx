"use client";

import type { ReactNode } from "react";
import { signInInput } from "@/lib/schemas/account";
import { TextField } from "../ui/field";
import { Form, Submit } from "../ui/form";
import { signIn } from "./session";

export function SignInForm({ next, email }: { next: string; email?: string }): ReactNode {
  return (
    <Form schema={signInInput} onSubmit={(credentials) => signIn(credentials, next)}>
      <TextField
        name="email"
        label="Email"
        type="email"
        autoComplete="username"
        defaultValue={email}
        autoFocus={!email}
      />
      <TextField
        name="password"
        label="Password"
        type="password"
        autoComplete="current-password"
        autoFocus={Boolean(email)}
      />
      <Submit wide>Sign in</Submit>
    </Form>
  );
}
