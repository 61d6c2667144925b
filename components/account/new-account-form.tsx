"use client";

import { useMutation } from "@tanstack/react-query";
import type { ReactNode } from "react";
import { completeSignUpInput } from "@/lib/schemas/account";
import { useTRPC } from "../api/trpc";
import { TextField } from "../ui/field";
import { Form, Submit } from "../ui/form";
import { NewPasswordField } from "./new-password-field";
import { loadPage } from "./load-page";

const schema = completeSignUpInput.omit({ token: true });

/** Behind a sign-up link or an invitation. Either has proved the address. */
export function NewAccountForm({
  token,
  email,
  name,
  action,
}: {
  name?: string | null;
  token: string;
  email: string;
  action: string;
}): ReactNode {
  const complete = useMutation(useTRPC().account.completeSignUp.mutationOptions());
  return (
    <Form
      schema={schema}
      onSubmit={async (values) => loadPage((await complete.mutateAsync({ ...values, token })).next)}
    >
      {/* Tells a password manager whose password this is. */}
      <input type="email" autoComplete="username" value={email} readOnly hidden />
      <TextField name="name" label="Name" defaultValue={name ?? undefined} autoComplete="name" autoFocus />
      <NewPasswordField label="Password" />
      <Submit wide>{action}</Submit>
    </Form>
  );
}
