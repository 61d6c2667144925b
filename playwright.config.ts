import { defineConfig } from "@playwright/test";

export default defineConfig({
  testDir: "tests",
  testMatch: "**/*.spec.ts",
  forbidOnly: true,
  timeout: 90_000,
  expect: { timeout: 15_000 },
  // Each has a server and a database of its own.
  workers: 2,
  use: {
    launchOptions: { executablePath: process.env.CHROMIUM_PATH },
    screenshot: "only-on-failure",
    actionTimeout: 30_000,
  },
});
