import type { Transaction } from "../db/unrestricted";
import { enqueue } from "../jobs/enqueue";
import { sendMail } from "../mail/send";
import { settings } from "../settings";

const notices = {
  password: [
    "Your password was changed",
    "The password of your Scopekit account was changed, and its other sessions were ended.",
  ],
  email: [
    "Your address was changed",
    "Your Scopekit account now has another email address. This one no longer signs in.",
  ],
  linked: [
    "A new way to sign in was linked",
    "A provider or a wallet was linked to your Scopekit account, and can now sign in to it.",
  ],
  secondFactorOn: [
    "Your second factor is on",
    "Signing in to your Scopekit account now takes a code from your authenticator app.",
  ],
  secondFactorOff: [
    "Your second factor is off",
    "Signing in to your Scopekit account no longer takes a code.",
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
  const footnote =
    about === "email"
      ? "If this was not you, tell the people who run this site at once."
      : "If this was not you, reset your password and look over your account at once.";
  return sendMail(to, {
    subject,
    body,
    action: { label: "Review your account", url: `${settings().APP_URL}/account` },
    footnote,
  });
}
