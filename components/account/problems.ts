const problems: Record<string, string> = {
  Unverified: "That provider has not verified an address of yours. Verify one there, or sign up by mail.",
  OAuthCallbackError: "The provider did not sign you in. If you declined, nothing was shared.",
  LinkedElsewhere: "That is already linked to another account. Unlink it there first.",
  NotRecent: "Linking takes a fresh sign-in.",
  CredentialsSignin: "That did not match an account.",
  TooMany: "Too many attempts. Wait a while, and try again.",
};

/** The sentence for an `error` in the address. The address itself is never shown. */
export function describeProblem(error: unknown): string | undefined {
  if (typeof error !== "string") return undefined;
  return Object.hasOwn(problems, error) ? problems[error] : "Signing in did not work. Try again.";
}
