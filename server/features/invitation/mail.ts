import { appName } from "@/lib/app";
import { listInWords } from "@/lib/format";
import { mintLink } from "@/server/auth/email-token";
import { sendMail } from "@/server/mail/send";
import { describeInvitations, markSent } from "./accept";
import { invitationDays } from "./invite";

export async function mailInvitation({ id }: { id: string }): Promise<void> {
  const [invitation] = await describeInvitations({ id });
  if (!invitation) return markSent(id);
  const { email, orgName, invitedBy, roleNames } = invitation;
  await sendMail(email, {
    subject: `Join ${orgName} on ${appName}`,
    body: `${invitedBy} has invited you to join ${orgName} as ${listInWords(roleNames)}.`,
    action: { label: "Accept the invitation", url: await mintLink("/join", { invitationId: id }) },
    footnote: `The link works once, for ${invitationDays} days, and only for this address.`,
  });
  await markSent(id);
}
