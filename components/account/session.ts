// Both end in a full page load, so that nothing cached for one person is shown to the next.
import * as nextAuth from "next-auth/react";
import { toast } from "sonner";

/** Stays pending while the next page loads, so that the button stays busy. */
export function loadPage(path: string): Promise<never> {
  window.location.assign(path);
  return new Promise(() => undefined);
}

export async function signIn(credentials: { email: string; password: string }, next: string): Promise<never> {
  const { ok, error } = await nextAuth.signIn("credentials", {
    ...credentials,
    redirect: false,
    redirectTo: "/",
  });
  if (error === "CredentialsSignin") throw new Error("That address and password do not match an account.");
  if (error || !ok) throw new Error("Signing in is not possible right now. Try again in a moment.");
  return loadPage(next);
}

export async function signOut(next = "/sign-in"): Promise<void> {
  sessionStorage.clear();
  await nextAuth
    .signOut({ redirectTo: next })
    .catch(() => toast.error("You could not be signed out. Try again."));
}
