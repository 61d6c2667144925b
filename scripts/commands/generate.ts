import { parseArgs } from "node:util";
import { StartError } from "@/server/start-error";
import { Plan } from "../generate/plan";
import { run } from "../support/process";

const help = `Usage: npm run generate -- <what> [--dry-run]

  resource <name> <field>:<type>[?] ...
      Adds a model with its migration, scopes, router, pages, navigation entry and tests.
      The types are string, text, int, float, boolean, date, datetime and enum=a,b,c.
      A question mark makes a field optional. The first required string names a record.

      npm run generate -- resource invoice title:string amount:int paid:boolean dueAt:datetime?

  remove-example
      Takes out posts and the blog. Its migration drops their tables, with all that is in them.

  reference
      Rewrites docs/reference.md, the tables of scopes and procedures. The other two do this by themselves.

  --plural <words>  the resource's plural, where the English rules get it wrong
  --dry-run         checks everything and lists the changes, but writes nothing
  --help            shows this`;

const options = {
  plural: { type: "string" },
  "dry-run": { type: "boolean" },
  help: { type: "boolean", short: "h" },
} as const;

function parse(args: string[]) {
  try {
    return parseArgs({ args, options, allowPositionals: true });
  } catch (error) {
    throw new StartError(`${(error as Error).message.split(". ")[0]}.\n\n${help}`);
  }
}

/** Fills the plan, and gives what to tell the developer once it is carried out. */
async function planFor(plan: Plan, [what, ...rest]: string[], plural?: string): Promise<string> {
  if (what === "remove-example" && rest.length === 0)
    return (await import("../generate/remove-example")).planRemoval(plan);
  if (what === "reference" && rest.length === 0)
    return (await import("../generate/reference")).planReference(plan);
  if (what === "resource") return (await import("../generate/resource")).planResource(plan, rest, plural);
  throw new StartError(what ? `"${[what, ...rest].join(" ")}" cannot be generated.\n\n${help}` : help);
}

/** In a new process, which makes the Prisma client anew and loads the code that has just been written. */
async function refreshReference(): Promise<boolean> {
  const args = ["scripts/run.mjs", "generate", "reference"];
  if (await run(process.execPath, args, { stdio: ["ignore", "ignore", "inherit"] })) return true;
  console.error(
    "\nThe files are written, but docs/reference.md is not: mend the above, then run `npm run generate -- reference`.",
  );
  return false;
}

export async function main(args: string[]): Promise<number> {
  const { values, positionals } = parse(args);
  if (values.help) {
    console.log(help);
    return 0;
  }
  const plan = new Plan();
  const advice = await planFor(plan, positionals, values.plural);
  console.log(plan.describe() || "  Nothing changes.");
  // npm keeps this flag for itself when it stands before the `--`.
  if (values["dry-run"] || process.env.npm_config_dry_run === "true") {
    console.log("\nThis was a dry run: nothing was written.");
  } else {
    await plan.apply();
    if (positionals[0] !== "reference" && !(await refreshReference())) return 1;
    console.log(`\n${advice}`);
  }
  return 0;
}
