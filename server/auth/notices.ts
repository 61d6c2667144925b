import { appName } from "@/lib/app";
import type { Transaction } from "../db/unrestricted";
import { enqueue } from "../jobs/enqueue";
import { sendMail } from "../mail/send";
import { settings } from "../settings";

const notices = {
  password: [
    "Your password was changed",
    `The password of your ${appName} account was changed, and its other sessions were ended.`,
  ],
  email: [
    "Your address was changed",
    `Your ${appName} account now has another email address. This one no longer signs in.`,
  ],
  linked: [
    "A new way to sign in was linked",
    `A provider or a wallet was linked to your ${appName} account, and can now sign in to it.`,
  ],
  unlinked: [
    "A way to sign in was unlinked",
    `A provider or a wallet no longer signs in to your ${appName} account.`,
  ],
  recoveryCodes: [
    "You have new recovery codes",
    `The earlier recovery codes of your ${appName} account no longer work.`,
  ],
  deleted: [
    "Your account was deleted",
    `Your ${appName} account is gone. What you wrote stays with its organizations.`,
  ],
  secondFactorOn: [
    "Your second factor is on",
    `Signing in to your ${appName} account now takes a code from your authenticator app.`,
  ],
  secondFactorOff: [
    "Your second factor is off",
    `Signing in to your ${appName} account no longer takes a code.`,
  ],
} as const;

interface Notice {
  to: string;
  about: keyof typeof notices;
}

export const notify = (tx: Transaction, to: string, about: Notice["about"]): Promise<void> =>
  enqueue(tx, "mail-notice", { to, about });

export function mailNotice({ to, about }: Notice): Promise<void> {
  const [subject, body] = notices[about];
  const { APP_URL } = settings();
  if (about === "email" || about === "deleted") {
    // This address has no account to look over any more.
    const footnote = "If this was not you, tell the people who run this site at once.";
    return sendMail(to, { subject, body, action: { label: "Go to the site", url: APP_URL }, footnote });
  }
  return sendMail(to, {
    subject,
    body,
    action: { label: "Review your account", url: `${APP_URL}/account` },
    footnote: "If this was not you, reset your password and look over your account at once.",
  });
}
