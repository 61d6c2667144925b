import { withReturnPath } from "@/lib/return-path";
import { mintLink } from "@/server/auth/email-token";
import { prisma } from "@/server/db/unrestricted";
import { sendMail } from "@/server/mail/send";
import { settings } from "@/server/settings";
import { signUpHours } from "./sign-up";

export async function mailSignUp({ id }: { id: string }): Promise<void> {
  const request = await prisma().signUpRequest.findFirst({ where: { id, expiresAt: { gt: new Date() } } });
  if (!request) return;
  const { email, returnTo } = request;

  if (await prisma().user.findFirst({ where: { email }, select: { id: true } })) {
    await sendMail(email, {
      subject: "You already have a Scopekit account",
      body: "Someone asked to sign up with this address, and it already has an account.",
      action: { label: "Sign in", url: settings().APP_URL + withReturnPath("/sign-in", returnTo) },
      footnote: "If that was not you, there is nothing to do: your account is unchanged.",
    });
    return;
  }
  await sendMail(email, {
    subject: "Finish signing up for Scopekit",
    body: "Choose a name and a password, and your account is ready.",
    action: { label: "Finish signing up", url: await mintLink("/sign-up/complete", { signUpId: id }) },
    footnote: `The link works once, for ${signUpHours} hours. If you did not ask for it, ignore this mail.`,
  });
}
