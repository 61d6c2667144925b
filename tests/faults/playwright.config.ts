import { defineConfig } from "@playwright/test";

export default defineConfig({
  testMatch: "*.fault.ts",
  outputDir: "../../test-results/faults",
  forbidOnly: true,
  timeout: 150_000,
  expect: { timeout: 15_000 },
  workers: 1,
});
