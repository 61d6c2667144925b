import { runAndExit, type Command } from "./exit";

/** Runs scripts/commands/<name>.ts. */
export const runCommand = (name: string, args: string[]): Promise<never> =>
  runAndExit(() => import(`../commands/${name}.ts`) as Promise<{ main: Command }>, args);
