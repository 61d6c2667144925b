import path from "node:path";

/** Next's own server, which neither migrates nor runs jobs, and so gives up the name server.js. */
export const webFile = "web.js";
export const launcherFolder = "launcher";
export const preloadFile = `${launcherFolder}/web-lifecycle.js`;

export const isInside = (folder: string, file: string): boolean =>
  (path.resolve(file) + path.sep).startsWith(folder + path.sep);
