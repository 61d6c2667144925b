import nodemailer from "nodemailer";
import { settings } from "../settings";
import { outboxFolder, writeToOutbox } from "./outbox";
import { render, type Letter } from "./render";

/** Call this from a job, which retries it. A request must not wait for a mail server. */
export async function sendMail(to: string, letter: Letter): Promise<void> {
  const { MAIL_URL, MAIL_FROM } = settings();
  const mail = render(to, letter);
  const folder = outboxFolder(MAIL_URL);
  if (folder) return writeToOutbox(folder, mail);

  const url = new URL(MAIL_URL);
  for (const timeout of ["connectionTimeout", "greetingTimeout", "socketTimeout"]) {
    if (!url.searchParams.has(timeout)) url.searchParams.set(timeout, "20000");
  }
  await nodemailer
    .createTransport(url.href)
    .sendMail({ ...mail, from: MAIL_FROM, to: { name: "", address: to } });
}
