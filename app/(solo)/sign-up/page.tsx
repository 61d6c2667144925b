import type { Route } from "next";
import { redirect } from "next/navigation";
import type { ReactNode } from "react";
import { SignUpForm } from "@/components/account/sign-up-form";
import { safeReturnPath } from "@/lib/return-path";
import { inboxFolder } from "@/server/mail/outbox";
import { currentSession } from "@/server/pages";

export const metadata = { title: "Sign up" };

export default async function SignUpPage({ searchParams }: PageProps<"/sign-up">): Promise<ReactNode> {
  const next = safeReturnPath((await searchParams).next);
  if (await currentSession()) redirect(next as Route);
  return <SignUpForm next={next} hasInbox={inboxFolder() !== undefined} />;
}
