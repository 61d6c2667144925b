import { singleton } from "../singleton";

interface Output {
  /** Written within a tenth of a second, together with the lines that follow it, or as the process exits. */
  add(line: string): void;
  flush(): void;
}

/** Standard output, where each write is a blocking system call. pino's own buffer would bypass `process.stdout`, and could split its lines. */
export const output = singleton("output", (): Output => {
  let pending = "";
  let timer: NodeJS.Timeout | undefined;
  function flush(): void {
    clearTimeout(timer);
    timer = undefined;
    if (pending) process.stdout.write(pending);
    pending = "";
  }
  process.on("exit", flush);
  return {
    flush,
    add(line) {
      pending += line;
      if (pending.length > 16_384) flush();
      else timer ??= setTimeout(flush, 100).unref();
    },
  };
});
