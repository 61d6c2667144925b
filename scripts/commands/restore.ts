import { StartError } from "@/server/start-error";
import { withDatabase } from "../backup/database";
import { checkBackup, restore } from "../backup/restore";

export async function main([file, ...rest]: string[]): Promise<number> {
  if (!file || rest.length > 0) throw new StartError("Name the one file to read: restore <file>");
  const header = await checkBackup(file);
  const target = await withDatabase({ create: true }, (client, url) => restore(client, url, file, header));
  console.log(
    `Restored the backup of ${header.createdAt} into ${target}. Start the app with the AUTH_SECRET that it had then.`,
  );
  return 0;
}
