import { once } from "node:events";
import { SMTPServer } from "smtp-server";
import { freePort } from "@/scripts/support/port";

export async function startMailServer() {
  const port = await freePort();
  const delivered: string[] = [];
  let held: (() => void)[] | undefined;
  let server: SMTPServer;

  async function start() {
    server = new SMTPServer({
      disabledCommands: ["STARTTLS", "AUTH"],
      disableReverseLookup: true,
      closeTimeout: 1,
      onData(stream, { envelope }, done) {
        const recipients = envelope.rcptTo.map(({ address }) => address);
        stream.resume().on("end", () => {
          if (held) return held.push(() => done(new Error("Try again.")));
          delivered.push(...recipients);
          done();
        });
      },
    });
    server.on("error", () => undefined);
    await once(server.listen(port, "127.0.0.1"), "listening");
  }
  await start();

  return {
    url: `smtp://127.0.0.1:${port}`,
    /** The recipients of the mail that it has accepted. */
    delivered,
    start,
    stop: () => new Promise<void>((resolve) => server.close(resolve)),
    /** Keeps senders waiting, so that a fault finds workers in the middle of a job. None of that mail is accepted. */
    hold() {
      const waiting: (() => void)[] = (held = []);
      return {
        count: () => waiting.length,
        release() {
          held = undefined;
          for (const refuse of waiting) refuse();
        },
      };
    },
  };
}
