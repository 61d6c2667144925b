import { StartError } from "@/server/start-error";

export type Command = (args: string[]) => Promise<number | undefined>;

/** Exits with the code that the command returns. */
export async function runAndExit(load: () => Promise<{ main: Command }>, args: string[]): Promise<never> {
  try {
    const { main } = await load();
    process.exit((await main(args)) ?? 0);
  } catch (error) {
    console.error(error instanceof StartError ? error.message : error);
    process.exit(1);
  }
}
