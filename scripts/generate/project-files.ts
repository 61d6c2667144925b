import { readdir, readFile } from "node:fs/promises";
import path from "node:path";

/** Installed, built or generated. Migrations are history: an edited one stops the app from starting. */
const notSource = /(^|\/)(node_modules|\.git|\.next|\.data|generated|test-results)$|^prisma\/migrations$/;

/** The project's own text files, with forward slashes. It does not ask git, which a download does not have. */
export async function listTextFiles(folder = "."): Promise<string[]> {
  const files: string[] = [];
  for (const entry of await readdir(folder, { withFileTypes: true })) {
    const file = path.posix.join(folder, entry.name);
    if (notSource.test(file)) continue;
    if (entry.isDirectory()) files.push(...(await listTextFiles(file)));
    else if (entry.isFile() && !(await readFile(file)).includes(0)) files.push(file);
  }
  return files.sort();
}
