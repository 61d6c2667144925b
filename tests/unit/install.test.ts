import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { install } from "@/scripts/support/install.mjs";

/** Installs with an npm that fails this many times. */
function installWith(failures: number, code: string) {
  const folder = mkdtempSync(path.join(tmpdir(), "scopekit-npm-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const script = `echo "$@" >> calls; [ $(wc -l < calls) -gt ${failures} ] || ! echo "npm error code ${code}" >&2`;
  writeFileSync(path.join(folder, "npm"), `#!/bin/sh\n${script}\n`, { mode: 0o755 });
  vi.stubEnv("PATH", `${folder}${path.delimiter}${process.env.PATH}`);
  vi.spyOn(process.stderr, "write").mockReturnValue(true);
  vi.spyOn(console, "log").mockReturnValue();
  const succeeded = install("ci", folder);
  return { succeeded, calls: readFileSync(path.join(folder, "calls"), "utf8").trim().split("\n").length };
}

test.skipIf(process.platform === "win32").each([
  ["goes on after a broken connection", 2, "ECONNRESET", { succeeded: true, calls: 3 }],
  ["gives up when the network stays bad", 9, "ECONNRESET", { succeeded: false, calls: 4 }],
  ["does not repeat any other failure", 1, "EUSAGE", { succeeded: false, calls: 1 }],
])("installing %s", (_, failures, code, outcome) => {
  expect(installWith(failures, code)).toEqual(outcome);
});
