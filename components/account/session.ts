// All end in a full page load, so that nothing cached for one person is shown to the next.
import * as nextAuth from "next-auth/react";
import { toast } from "sonner";
import { withReturnPath } from "@/lib/return-path";
import { loadPage } from "./load-page";

// The sign-in page asks for the second factor if one is owed, and otherwise passes the browser on.
const onwardTo = (next: string): string => withReturnPath("/sign-in", next);

const refusals = {
  credentials: "That address and password do not match an account.",
  link: "This link has been used, or has expired.",
};

export async function signIn(
  provider: keyof typeof refusals,
  fields: Record<string, string>,
  next: string,
): Promise<never> {
  return signInOrSay(provider, fields, next, refusals[provider]);
}

export async function signInOrSay(
  provider: string,
  fields: Record<string, string>,
  next: string,
  refusal: string,
): Promise<never> {
  const { ok, error } = await nextAuth.signIn(provider, { ...fields, redirect: false, redirectTo: "/" });
  if (error === "CredentialsSignin") throw new Error(refusal);
  if (error === "TooMany")
    throw new Error("Too many attempts. Wait a quarter of an hour, or sign in by an emailed link.");
  if (error || !ok) throw new Error("Signing in is not possible right now. Try again in a moment.");
  return loadPage(onwardTo(next));
}

/** Leaves for the provider's site. For someone who is signed in, coming back links it. */
export const goToProvider = (provider: string, next: string): Promise<void> =>
  nextAuth.signIn(provider, { redirectTo: onwardTo(next) });

export async function signOut(next = "/sign-in"): Promise<void> {
  sessionStorage.clear();
  await nextAuth
    .signOut({ redirectTo: next })
    .catch(() => toast.error("You could not be signed out. Try again."));
}
