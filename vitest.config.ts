import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";

const withDatabase = { setupFiles: ["tests/support/own-database.ts"] };

export default defineConfig({
  resolve: { alias: { "@": import.meta.dirname } },
  test: {
    globalSetup: ["tests/support/global-setup.ts"],
    maxWorkers: Math.max(2, availableParallelism() - 1),
    testTimeout: 60_000,
    hookTimeout: 60_000,
    restoreMocks: true,
    unstubEnvs: true,
    // It imports "next/server" with no extension, which only a bundler resolves.
    server: { deps: { inline: ["next-auth"] } },
    projects: [
      { extends: true, test: { name: "unit", include: ["tests/{unit,starter}/**/*.test.ts"] } },
      {
        extends: true,
        test: {
          name: "api",
          include: [
            "tests/{api,policy,resources,setup}/**/*.test.ts",
            "tests/example/*.test.ts", // example
          ],
          ...withDatabase,
        },
      },
      {
        extends: true,
        test: {
          name: "components",
          include: [
            "tests/components/**/*.test.tsx",
            "tests/example/*.test.tsx", // example
          ],
          environment: "happy-dom",
          ...withDatabase,
        },
      },
      {
        extends: true,
        test: {
          name: "types",
          include: [],
          typecheck: {
            enabled: true,
            include: ["tests/*/*.test-d.ts"],
            tsconfig: "tests/types/tsconfig.json",
          },
        },
      },
    ],
  },
});
