import { rm } from "node:fs/promises";
import { runDueJobs } from "@/server/jobs/worker";
import { outboxFolder, readOutbox } from "@/server/mail/outbox";

const folder = () => outboxFolder(process.env.MAIL_URL!)!;

export const emptyOutbox = () => rm(folder(), { recursive: true, force: true });

/** Runs the queued jobs, and gives the mail to this address, newest first. */
export async function mailTo(address: string) {
  await runDueJobs();
  return (await readOutbox(folder())).filter(({ to }) => to === address);
}

export async function tokenSentTo(address: string): Promise<string> {
  const token = /token=([\w-]+)/.exec((await mailTo(address))[0]?.text ?? "")?.[1];
  if (!token) throw new Error(`No link was sent to ${address}.`);
  return token;
}
