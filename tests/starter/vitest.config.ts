import path from "node:path";
import { defineConfig } from "vitest/config";

const root = path.join(import.meta.dirname, "../..");

// For `npm run test:starter`. Each of its tests installs an app, and most run that app's whole suite.
export default defineConfig({
  root,
  resolve: { alias: { "@": root } },
  test: { include: ["tests/starter/*.slow.ts"], testTimeout: 30 * 60_000, hookTimeout: 10 * 60_000, bail: 1 },
});
