import { StartError } from "@/server/start-error";

type Command = (args: string[]) => Promise<number | undefined>;

/** Runs scripts/commands/<name>.ts, and exits with the code that it returns. */
export async function runCommand(name: string, args: string[]): Promise<never> {
  try {
    const { main } = (await import(`../commands/${name}.ts`)) as { main: Command };
    process.exit((await main(args)) ?? 0);
  } catch (error) {
    console.error(error instanceof StartError ? error.message : error);
    process.exit(1);
  }
}
