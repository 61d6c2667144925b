import type { Route } from "next";
import Link from "next/link";
import { redirect } from "next/navigation";
import type { ReactNode } from "react";
import { DemoAccounts } from "@/components/account/demo-accounts";
import { SignInForm } from "@/components/account/sign-in-form";
import { PageHeader } from "@/components/ui/layout";
import { safeReturnPath, withReturnPath } from "@/lib/return-path";
import { listDemoAccounts } from "@/server/auth/demo";
import { currentSession } from "@/server/pages";

export const metadata = { title: "Sign in" };

export default async function SignInPage({ searchParams }: PageProps<"/sign-in">): Promise<ReactNode> {
  const next = safeReturnPath((await searchParams).next);
  if (await currentSession()) redirect(next as Route);
  return (
    <>
      <PageHeader title="Sign in" />
      <SignInForm next={next} />
      <p className="mt-5 text-muted">
        New here?{" "}
        <Link href={withReturnPath("/sign-up", next)} className="link">
          Create an account
        </Link>
      </p>
      <DemoAccounts accounts={await listDemoAccounts()} next={next} />
    </>
  );
}
