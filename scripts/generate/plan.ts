import { existsSync } from "node:fs";
import { mkdir, readFile, rm, writeFile } from "node:fs/promises";
import path from "node:path";
import * as prettier from "prettier";
import { StartError } from "@/server/start-error";

type Change = { verb: "create" | "change"; text: string } | { verb: "delete" };

async function formatted(file: string, text: string): Promise<string> {
  if (!(await prettier.getFileInfo(file, { ignorePath: ".prettierignore" })).inferredParser) return text;
  return prettier.format(text, { ...(await prettier.resolveConfig(file)), filepath: file });
}

/** Changes to the project, gathered in memory, so that whatever can fail does so before anything is written. */
export class Plan {
  private readonly changes = new Map<string, Change>();

  /** The file as it will be. */
  async read(file: string): Promise<string> {
    const change = this.changes.get(file);
    if (change && change.verb !== "delete") return change.text;
    if (change || !existsSync(file)) throw new StartError(`${file} is missing, and this command needs it.`);
    return (await readFile(file, "utf8")).replace(/^\uFEFF/, "").replaceAll("\r\n", "\n");
  }

  async create(file: string, text: string): Promise<void> {
    if (existsSync(file)) throw new StartError(`${file} exists already, and is not overwritten.`);
    this.changes.set(file, { verb: "create", text: await formatted(file, text) });
  }

  async change(file: string, edit: (text: string) => string): Promise<void> {
    const before = await this.read(file);
    const text = await formatted(file, edit(before));
    const verb = this.changes.get(file)?.verb === "create" ? "create" : "change";
    if (text !== before) this.changes.set(file, { verb, text });
  }

  /** A file, or a folder with all that is in it. */
  delete(file: string): void {
    if (existsSync(file)) this.changes.set(file, { verb: "delete" });
  }

  describe(): string {
    return [...this.changes].map(([file, { verb }]) => `  ${verb}  ${file}`).join("\n");
  }

  async apply(): Promise<void> {
    for (const [file, change] of this.changes) {
      if (change.verb === "delete") {
        await rm(file, { recursive: true });
      } else {
        await mkdir(path.dirname(file), { recursive: true });
        await writeFile(file, change.text);
      }
    }
  }
}
