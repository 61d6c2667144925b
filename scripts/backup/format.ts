// A backup is gzipped JSON, one value a line: a header, then each table and its rows, the sequences, the
// queued jobs, and an end mark with the number of lines before it. Old backups must stay readable: a change of meaning takes a new version.
import { createReadStream } from "node:fs";
import { pipeline } from "node:stream";
import { createGunzip } from "node:zlib";
import { z } from "zod";
import { StartError } from "@/server/start-error";

export const signature = { format: "scopekit-backup", version: 1 } as const;

const anyVersion = z.object({ format: z.literal(signature.format), version: z.number() });
const header = anyVersion.extend({ createdAt: z.string(), migrations: z.array(z.string()) });

/** Values are in Postgres's own text form, which loses nothing. */
const values = z.array(z.string().nullable());

const entry = z.union([
  values,
  z.object({ table: z.string(), columns: z.array(z.string()) }),
  z.object({ sequence: z.string(), value: z.string() }),
  // Task, payload, queue, time, most attempts, key, priority, flags, and attempts so far.
  z.object({ job: values.length(9) }),
  z.object({ end: z.literal(true), lines: z.number() }),
]);

export type Header = z.infer<typeof header>;
export type Entry = z.infer<typeof entry>;
export type Values = z.infer<typeof values>;

async function* linesOf(file: string): AsyncGenerator<unknown> {
  // An error of either stream reaches the loop below.
  const bytes = pipeline(createReadStream(file), createGunzip(), () => undefined);
  const decoder = new TextDecoder("utf-8", { fatal: true });
  let rest = "";
  for await (const chunk of bytes as AsyncIterable<Buffer>) {
    const lines = decoder.decode(chunk, { stream: true }).split("\n");
    lines[0] = rest + lines[0];
    rest = lines.pop() ?? "";
    for (const line of lines) yield JSON.parse(line);
  }
}

export async function* entriesOf(file: string): AsyncGenerator<Entry> {
  const lines = linesOf(file);
  await lines.next();
  for await (const line of lines) yield entry.parse(line);
}

/** Reads the file to its end, where gzip's checksum is, so that a bad one is refused before anything is written. */
export async function verifyBackup(file: string): Promise<Header> {
  let found: Header | undefined;
  let last: Entry | undefined;
  let lines = 0;
  let broken = false;
  try {
    for await (const line of linesOf(file)) {
      lines++;
      if (found) {
        last = entry.parse(line);
        continue;
      }
      const { version } = anyVersion.parse(line);
      if (version !== signature.version)
        throw new StartError(
          `${file} is in backup format ${version}: restore it with the release that made it.`,
        );
      found = header.parse(line);
    }
    if (found && last && "end" in last && last.lines === lines - 1) return found;
  } catch (error) {
    if (error instanceof StartError) throw error;
    const { syscall, code, message } = error as NodeJS.ErrnoException;
    if (syscall) throw new StartError(`${file} cannot be read (${code}).`);
    if (message === "incorrect header check")
      throw new StartError(
        `${file} is not a file that the backup command wrote. If it was unpacked, gzip it again.`,
      );
    broken = /^(Z_|ERR_ENCODING_)/.test(code ?? "");
  }
  throw new StartError(
    found || broken
      ? `${file} is cut short or damaged, so nothing was restored.`
      : `${file} is not a file that the backup command wrote.`,
  );
}
