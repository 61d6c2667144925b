"use client";

import { useMutation } from "@tanstack/react-query";
import Link from "next/link";
import type { ReactNode } from "react";
import { withReturnPath } from "@/lib/return-path";
import { requestSignUpInput } from "@/lib/schemas/account";
import { useTRPC } from "../api/trpc";
import { Button, ButtonLink } from "../ui/button";
import { TextField } from "../ui/field";
import { Form, Submit } from "../ui/form";
import { PageHeader } from "../ui/layout";

export function SignUpForm({ next, hasInbox }: { next: string; hasInbox: boolean }): ReactNode {
  const request = useMutation(useTRPC().account.requestSignUp.mutationOptions());
  if (request.isSuccess) {
    return (
      <div role="status">
        <PageHeader
          title="Check your mail"
          description={`We are sending a link to ${request.variables.email}. Open it to continue.`}
        />
        <div className="flex flex-wrap gap-2">
          {hasInbox && (
            <ButtonLink look="primary" href="/dev/mail">
              Open the development inbox
            </ButtonLink>
          )}
          <Button onClick={request.reset}>Use another address</Button>
        </div>
      </div>
    );
  }
  return (
    <>
      <PageHeader
        title="Create your account"
        description="We mail you a link, and you choose a password there."
      />
      <Form
        schema={requestSignUpInput}
        onSubmit={({ email }) => request.mutateAsync({ email, returnTo: next })}
      >
        <TextField name="email" label="Email" type="email" autoComplete="email" autoFocus />
        <Submit wide>Send me a link</Submit>
      </Form>
      <p className="mt-5 text-muted">
        Already have an account?{" "}
        <Link href={withReturnPath("/sign-in", next)} className="link">
          Sign in
        </Link>
      </p>
    </>
  );
}
