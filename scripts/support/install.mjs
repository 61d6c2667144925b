// Plain JavaScript with no dependencies, because it runs before any are installed.
import { spawnSync } from "node:child_process";

const tries = 4;
// npm tries again by itself when a request fails, but not when a response breaks off.
const networkFault = /\bcode (ECONNRESET|ETIMEDOUT|EIDLETIMEOUT|EPIPE|EAI_AGAIN|ERR_SOCKET_TIMEOUT|E5\d\d)\b/;

/**
 * Runs an installing npm command, and gives whether it succeeded.
 * @param {string} command
 * @param {string} [cwd]
 * @returns {boolean}
 */
export function install(command, cwd) {
  for (let attempt = 1; ; attempt++) {
    // What the earlier tries fetched is in npm's cache.
    const cache = attempt > 1 ? " --prefer-offline" : "";
    const { status, stderr } = spawnSync(`npm ${command} --no-audit --no-fund --loglevel=error${cache}`, {
      cwd,
      shell: true,
      stdio: ["inherit", "inherit", "pipe"],
      encoding: "utf8",
    });
    process.stderr.write(stderr);
    if (status === 0 || attempt === tries || !networkFault.test(stderr)) return status === 0;
    console.log("The connection to the registry broke. Trying again...");
  }
}
