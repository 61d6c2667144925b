"use client";

import Link from "next/link";
import type { ReactNode } from "react";
import { withReturnPath } from "@/lib/return-path";
import { signInInput } from "@/lib/schemas/account";
import { TextField } from "../ui/field";
import { Form, Submit } from "../ui/form";
import { signIn } from "./session";

export function SignInForm({ next, email }: { next: string; email?: string }): ReactNode {
  return (
    <Form schema={signInInput} onSubmit={(credentials) => signIn("credentials", credentials, next)}>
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
      <p className="flex flex-wrap justify-between gap-2">
        <Link href={withReturnPath("/forgot-password", next)} className="link">
          Forgot your password?
        </Link>
        <Link href={withReturnPath("/sign-in/by-mail", next)} className="link">
          Mail me a link instead
        </Link>
      </p>
    </Form>
  );
}
