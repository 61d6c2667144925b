import type { Route } from "next";
import { headers } from "next/headers";
import Link from "next/link";
import { redirect } from "next/navigation";
import type { ReactNode } from "react";
import { CodeForm } from "@/components/account/code-form";
import { DemoAccounts } from "@/components/account/demo-accounts";
import { describeProblem } from "@/components/account/problems";
import { ProviderButtons } from "@/components/account/provider-buttons";
import { SignInForm } from "@/components/account/sign-in-form";
import { Alert } from "@/components/ui/form";
import { PageHeader } from "@/components/ui/layout";
import { safeReturnPath, withReturnPath } from "@/lib/return-path";
import { readReturnUrl } from "@/server/auth/cookie";
import { listDemoAccounts } from "@/server/auth/demo";
import { providerNames } from "@/server/auth/provider-names";
import { currentSession, owesSecondFactor } from "@/server/pages";

export const metadata = { title: "Sign in" };

export default async function SignInPage({ searchParams }: PageProps<"/sign-in">): Promise<ReactNode> {
  const query = await searchParams;
  const problem = describeProblem(query.error);
  // A provider's refusal comes back with no return address, but next-auth's cookie still has it.
  const next = safeReturnPath(query.next ?? (problem && readReturnUrl(await headers())));
  if (await currentSession())
    redirect((problem ? `/account?error=${encodeURIComponent(String(query.error))}` : next) as Route);
  if (await owesSecondFactor()) return <CodeForm next={next} />;
  return (
    <>
      <PageHeader title="Sign in" />
      {problem && (
        <div className="mb-4">
          <Alert>{problem}</Alert>
        </div>
      )}
      <SignInForm next={next} />
      <ProviderButtons providers={providerNames()} next={next} />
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
