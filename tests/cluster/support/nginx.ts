import { readFileSync, writeFileSync } from "node:fs";
import { folderFor, isListening, shipped, startServer } from "./server";

export async function startNginx(port: number, [first, second]: number[]) {
  const folder = folderFor("nginx");
  writeFileSync(
    `${folder}/nginx.conf`,
    shipped("nginx.conf", {
      "listen 8080": `listen 127.0.0.1:${port}`,
      ":3001": `:${first}`,
      ":3002": `:${second}`,
      "/run/nginx.pid": `${folder}/nginx.pid`,
      "/var/log/nginx": folder,
      "/var/lib/nginx": folder,
    }),
  );
  const args = ["-e", "stderr", "-c", `${folder}/nginx.conf`, "-g", "daemon off;"];
  const isReady = () => isListening(port);
  return { folder, ...(await startServer("nginx", args, { folder, stopSignal: "SIGTERM", isReady })) };
}

export const logsIn = (folder: string) =>
  readFileSync(`${folder}/access.log`, "utf8") + readFileSync(`${folder}/error.log`, "utf8");

/** How many of the matching requests each instance has answered with 200. */
export function servedBy(folder: string, instances: string[], matching: RegExp) {
  const lines = logsIn(folder)
    .split("\n")
    .filter((line) => line.includes('" 200 ') && matching.test(line));
  return instances.map((url) => lines.filter((line) => line.includes(`${new URL(url).host}" `)).length);
}
