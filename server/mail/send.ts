import nodemailer, { type Transporter } from "nodemailer";
import { settings } from "../settings";
import { outboxFolder, writeToOutbox } from "./outbox";
import { render, type Letter } from "./render";

/** Begins the error of a mail that failed through no fault of its own. The queue finds such jobs by it. */
export const mailServerAway = "The mail server is away";

function transport(): Transporter {
  const url = new URL(settings().MAIL_URL);
  for (const timeout of ["connectionTimeout", "greetingTimeout", "socketTimeout"]) {
    if (!url.searchParams.has(timeout)) url.searchParams.set(timeout, "20000");
  }
  return nodemailer.createTransport(url.href);
}

/** Refusing the login is an answer too: to try a wrong password every few seconds could lock the account. */
export async function mailServerAnswers(): Promise<boolean> {
  if (outboxFolder(settings().MAIL_URL)) return true;
  return transport()
    .verify()
    .catch((error: { code?: string }) => error.code === "EAUTH");
}

/** Call this from a job, which retries it. A request must not wait for a mail server. */
export async function sendMail(to: string, letter: Letter): Promise<void> {
  const { MAIL_URL, MAIL_FROM } = settings();
  const mail = render(to, letter);
  const folder = outboxFolder(MAIL_URL);
  if (folder) return writeToOutbox(folder, mail);
  try {
    await transport().sendMail({ ...mail, from: MAIL_FROM, to: { name: "", address: to } });
  } catch (cause) {
    // "CONN" is nodemailer's name for trouble with the connection, as against a reply to a command.
    const { command, message } = cause as Error & { command?: string };
    throw command === "CONN" ? new Error(`${mailServerAway}: ${message}`, { cause }) : cause;
  }
}
