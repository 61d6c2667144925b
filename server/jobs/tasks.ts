import { mailSignUp } from "../features/account/mail";
import { mailInvitation } from "../features/invitation/mail";
import { deleteExpired } from "./delete-expired";

/** A job that throws is tried again, up to 25 times with growing pauses. Payloads hold ids, never secrets. */
export const tasks = {
  "mail-sign-up": mailSignUp,
  "mail-invitation": mailInvitation,
  "delete-expired": deleteExpired,
};

export const crontab = "17 * * * * delete-expired";
