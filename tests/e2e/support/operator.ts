import { once } from "node:events";
import { mkdtempSync, realpathSync, rmSync } from "node:fs";
import type { AddressInfo } from "node:net";
import { tmpdir } from "node:os";
import path from "node:path";
import { test as base, expect, type APIRequestContext } from "@playwright/test";
import PostalMime from "postal-mime";
import { SMTPServer } from "smtp-server";
import { launchProgram } from "./app";
import { password } from "./test";

interface Smtp {
  url: string;
  /** Waits for the mail's body to arrive, and gives its link. */
  linkSentTo(email: string): Promise<URL>;
  /** Mail is not acknowledged until the function that this returns is called. */
  stall(): () => void;
}

interface Fixtures {
  /** An empty folder, far from the project's packages. */
  home: string;
  /** `launchProgram`, stopped when the test ends. */
  run: typeof launchProgram;
  smtp: Smtp;
}

export const test = base.extend<Fixtures>({
  async home({}, use) {
    const folder = realpathSync(mkdtempSync(path.join(tmpdir(), "scopekit host ")));
    await use(folder);
    rmSync(folder, { recursive: true });
  },

  // After `home`, so that the programs stop before their folder goes.
  async run({ home }, use) {
    const programs: ReturnType<typeof launchProgram>[] = [];
    await use((args, settings, cwd = home) => {
      programs.push(launchProgram(args, settings, cwd));
      return programs.at(-1)!;
    });
    await Promise.all(programs.map((program) => program.interrupt()));
  },

  async smtp({}, use) {
    const texts = new Map<string, string>();
    let gate = Promise.resolve();
    const server = new SMTPServer({
      disabledCommands: ["STARTTLS", "AUTH"],
      disableReverseLookup: true,
      closeTimeout: 1,
      async onData(stream, { envelope }, done) {
        const { text = "" } = await PostalMime.parse(Buffer.concat(await stream.toArray()));
        texts.set(envelope.rcptTo[0]!.address, text);
        await gate;
        done();
      },
    });
    const listener = server.listen(0, "127.0.0.1");
    await once(listener, "listening");
    await use({
      url: `smtp://127.0.0.1:${(listener.address() as AddressInfo).port}`,
      async linkSentTo(email) {
        await expect.poll(() => texts.has(email), { message: `mail to ${email}` }).toBe(true);
        return new URL(/^http\S+$/m.exec(texts.get(email)!)![0]);
      },
      stall() {
        let release = () => {};
        gate = new Promise((resolve) => (release = resolve));
        return release;
      },
    });
    await new Promise<void>((resolve) => server.close(resolve));
  },
});

export async function mutate(request: APIRequestContext, url: string, procedure: string, data: object) {
  const response = await request.post(`${url}/api/trpc/${procedure}`, { data });
  await expect(response).toBeOK();
  return (await response.json()).result.data;
}

/** Leaves `request` signed in. */
export async function signUp(request: APIRequestContext, url: string, smtp: Smtp, email: string) {
  await mutate(request, url, "account.requestSignUp", { email });
  const token = (await smtp.linkSentTo(email)).searchParams.get("token");
  await mutate(request, url, "account.completeSignUp", { token, name: "Ada", password });
}

export const linesOf = (output: string) =>
  output
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));
