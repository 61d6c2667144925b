"use client";

import { useMutation } from "@tanstack/react-query";
import type { ReactNode } from "react";
import { withReturnPath } from "@/lib/return-path";
import { codeInput } from "@/lib/schemas/account";
import { useTRPC } from "../api/trpc";
import { TextField } from "../ui/field";
import { Form, Submit } from "../ui/form";
import { PageHeader } from "../ui/layout";
import { loadPage } from "./load-page";
import { SignOutButton } from "./sign-out-button";

export function CodeForm({ next }: { next: string }): ReactNode {
  const pass = useMutation(useTRPC().secondFactor.pass.mutationOptions());
  return (
    <>
      <PageHeader
        title="Enter your code"
        description="The six digits from your authenticator app, or one of your recovery codes."
      />
      <Form schema={codeInput} onSubmit={(values) => pass.mutateAsync(values).then(() => loadPage(next))}>
        <TextField name="code" label="Code" autoComplete="one-time-code" spellCheck={false} autoFocus />
        <Submit beside={<SignOutButton next={withReturnPath("/sign-in", next)}>Start again</SignOutButton>}>
          Continue
        </Submit>
      </Form>
    </>
  );
}
