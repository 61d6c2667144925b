import { build } from "esbuild";
import { launcherFolder, preloadFile } from "./layout";

/** Native packages cannot be bundled. The build has them because the web server imports them too. */
const native = ["@node-rs/argon2"];

/** Dependencies ask for these only in cases that never arise here. */
const unused = ["pg-native", "typescript"];

/** Writes server.js, with the jobs and everything else that it imports. */
export async function bundleLauncher(folder: string): Promise<void> {
  await build({
    entryPoints: {
      server: "scripts/standalone/entry.ts",
      [preloadFile.replace(/\.js$/, "")]: "scripts/support/web-lifecycle.mjs",
    },
    outdir: folder,
    bundle: true,
    platform: "node",
    target: "node20",
    format: "esm",
    // Code that is not loaded takes no memory.
    splitting: true,
    chunkNames: `${launcherFolder}/[name]-[hash]`,
    external: [...native, ...unused],
    // CommonJS dependencies require Node's own modules.
    banner: {
      js: 'import { createRequire as __createRequire } from "node:module"; const require = __createRequire(import.meta.url);',
    },
    logLevel: "warning",
  });
}
