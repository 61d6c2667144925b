import { settings } from "../settings";

/** The providers whose settings are present, by next-auth's id. */
export function providerNames(): Record<string, string> {
  const { AUTH_GITHUB_ID, AUTH_GOOGLE_ID, AUTH_OIDC_ID, AUTH_OIDC_NAME, AUTH_ETHEREUM } = settings();
  return {
    ...(AUTH_GITHUB_ID && { github: "GitHub" }),
    ...(AUTH_GOOGLE_ID && { google: "Google" }),
    ...(AUTH_OIDC_ID && { oidc: AUTH_OIDC_NAME }),
    ...(AUTH_ETHEREUM === "on" && { ethereum: "Ethereum wallet" }),
  };
}
