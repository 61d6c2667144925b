import { StartError } from "@/server/start-error";
import { withDatabase } from "../backup/database";
import { dump } from "../backup/dump";

export async function main([file, ...rest]: string[]): Promise<number> {
  if (!file || rest.length > 0) throw new StartError("Name the one file to write: backup <file>");
  const source = await withDatabase({ create: false }, (client) => dump(client, file));
  console.log(`Wrote ${file} from ${source}.`);
  return 0;
}
