import { fork } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";
import type { Readable } from "node:stream";
import { endsWithin } from "./process";

export interface Output {
  info(line: string): void;
  error(line: string): void;
}

export interface WebProgram {
  nodeFlags: string[];
  script: string;
  args?: string[];
}

interface WebServer {
  readonly exited: Promise<unknown>;
  /** Lets the requests in flight finish. */
  stop(): Promise<void>;
}

const drainSeconds = 15;

// Next announces the address that it binds, which is not the one that links and cookies use, and our own options.
const misleading =
  /^[^{]*(- (Local|Network): |- Experiments|agentUpgrade|authInterrupts|proxyClientMaxBodySize|preloadEntriesOnStart)/;

export function startWebServer(program: WebProgram, env: NodeJS.ProcessEnv, output: Output): WebServer {
  const web = fork(program.script, program.args ?? [], {
    execArgv: program.nodeFlags,
    env,
    stdio: ["ignore", "pipe", "pipe", "ipc"],
  });
  const stdout = createInterface(web.stdout as Readable);
  const stderr = createInterface(web.stderr as Readable);
  stdout.on("line", (line) => misleading.test(line) || output.info(line));
  stderr.on("line", (line) => output.error(line));
  const printed = Promise.all([once(stdout, "close"), once(stderr, "close")]);
  const exited = once(web, "exit");
  return {
    exited,
    async stop() {
      web.kill("SIGTERM");
      if (!(await endsWithin(exited, drainSeconds))) {
        output.error(`The web server did not stop in ${drainSeconds} seconds, and was killed.`);
        web.kill("SIGKILL");
        await exited;
      }
      // Its last lines may still be in the pipes, which a process that it started can hold open.
      await endsWithin(printed, 1);
    },
  };
}
