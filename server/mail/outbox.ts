import { randomUUID } from "node:crypto";
import { mkdir, readdir, readFile, rename, writeFile } from "node:fs/promises";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { z } from "zod";
import { isDevelopment, settings } from "../settings";
import type { Mail } from "./render";

/** The folder that a `file:` MAIL_URL names. */
export function outboxFolder(mailUrl: string): string | undefined {
  if (mailUrl.startsWith("file:///")) return fileURLToPath(mailUrl);
  return mailUrl.startsWith("file:")
    ? path.resolve(/* turbopackIgnore: true */ mailUrl.replace(/^file:(\/\/)?/, ""))
    : undefined;
}

export async function writeToOutbox(folder: string, mail: Mail): Promise<void> {
  await mkdir(folder, { recursive: true });
  const file = path.join(/* turbopackIgnore: true */ folder, `${Date.now()}-${randomUUID()}`);
  // Renamed when whole, so that a reader never sees half a mail.
  await writeFile(`${file}.part`, JSON.stringify(mail, null, 2));
  await rename(`${file}.part`, `${file}.json`);
}

const storedMail = z.object({ to: z.string(), subject: z.string(), text: z.string(), html: z.string() });

export type StoredMail = Mail & { id: string };

/** The newest first. Files that are not mails are passed over. */
export async function readOutbox(folder: string, most = 50): Promise<StoredMail[]> {
  const names = await readdir(/* turbopackIgnore: true */ folder).catch(() => []);
  const newest = names
    .filter((name) => name.endsWith(".json"))
    .sort()
    .reverse()
    .slice(0, most);
  const read = async (name: string): Promise<StoredMail> => ({
    id: name.slice(0, -".json".length),
    ...storedMail.parse(
      JSON.parse(
        new TextDecoder().decode(await readFile(path.join(/* turbopackIgnore: true */ folder, name))),
      ),
    ),
  });
  const results = await Promise.allSettled(newest.map(read));
  return results.flatMap((result) => (result.status === "fulfilled" ? result.value : []));
}

/** The folder that /dev/mail shows. Production has none, whatever MAIL_URL says. */
export function inboxFolder(): string | undefined {
  return isDevelopment() ? outboxFolder(settings().MAIL_URL) : undefined;
}
