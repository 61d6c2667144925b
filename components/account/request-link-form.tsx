"use client";

import { useMutation } from "@tanstack/react-query";
import Link from "next/link";
import type { ReactNode } from "react";
import { withReturnPath } from "@/lib/return-path";
import { requestLinkInput } from "@/lib/schemas/account";
import { useTRPC } from "../api/trpc";
import { Button, ButtonLink } from "../ui/button";
import { TextField } from "../ui/field";
import { Form, Submit } from "../ui/form";
import { PageHeader } from "../ui/layout";

const wording = {
  requestSignUp: [
    "Create your account",
    "We mail you a link, and you choose a password there.",
    "Already have an account?",
  ],
  requestSignInLink: [
    "Sign in by mail",
    "We mail you a link that signs you in.",
    "Rather use your password?",
  ],
  requestPasswordReset: [
    "Reset your password",
    "We mail you a link, and you choose a new password there.",
    "Remembered it?",
  ],
} as const;

interface RequestLinkFormProps {
  purpose: keyof typeof wording;
  next: string;
  hasInbox: boolean;
  children?: ReactNode;
}

export function RequestLinkForm({ purpose, next, hasInbox, children }: RequestLinkFormProps): ReactNode {
  const request = useMutation(useTRPC().account[purpose].mutationOptions());
  const [title, description, otherwise] = wording[purpose];
  if (request.isSuccess) {
    return (
      <div role="status">
        <PageHeader
          title="Check your mail"
          description={
            purpose === "requestSignUp"
              ? `We are sending a link to ${request.variables.email}. Open it to continue.`
              : `If ${request.variables.email} has an account, a link is on its way.`
          }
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
      <PageHeader title={title} description={description} />
      <Form
        schema={requestLinkInput}
        onSubmit={({ email }) => request.mutateAsync({ email, returnTo: next })}
      >
        <TextField name="email" label="Email" type="email" autoComplete="email" autoFocus />
        <Submit wide>Send me a link</Submit>
      </Form>
      {children}
      <p className="mt-5 text-muted">
        {otherwise}{" "}
        <Link href={withReturnPath("/sign-in", next)} className="link">
          Sign in
        </Link>
      </p>
    </>
  );
}
