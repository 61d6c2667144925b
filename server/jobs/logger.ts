import { Logger } from "graphile-worker";
import { log } from "../log";

const levels: Record<string, "error" | "warn" | undefined> = { error: "error", warning: "warn" };

export const jobLogger = new Logger(() => (level, message) => log()[levels[level] ?? "debug"](message));
