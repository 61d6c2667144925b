import { appName } from "@/lib/app";
import { log } from "@/server/log";
import { loadEnvFile } from "../support/environment";
import { serve } from "../support/serve";

export function main(): Promise<number> {
  loadEnvFile();
  Object.assign(process.env, { NODE_ENV: "production" });
  return serve({
    defaultHost: "0.0.0.0",
    web: () => [".next/standalone/server.js"],
    announce: (url) => log().info(`${appName} is running at ${url}`),
  });
}
