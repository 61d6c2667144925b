export type Contenders = Record<string, (turn: number) => Promise<unknown>>;

/** What was measured in each round, by contender. */
export type Rounds = Record<string, number[]>;

interface Options {
  rounds: number;
  seconds: number;
  concurrency: number;
}

export const median = (values: number[]): number =>
  values.toSorted((a, b) => a - b)[values.length >> 1] ?? NaN;

/** Runs the contenders in turn, starting each round with another. The first two rounds only warm up. */
export async function interleave<Contender>(
  contenders: Record<string, Contender>,
  rounds: number,
  measure: (contender: Contender) => number | Promise<number>,
): Promise<Rounds> {
  const runs = Object.entries(contenders).map(([name, contender]) => ({
    name,
    contender,
    figures: [] as number[],
  }));
  for (let round = 0; round < rounds + 2; round++) {
    const first = round % runs.length;
    for (const { contender, figures } of [...runs.slice(first), ...runs.slice(0, first)])
      figures.push(await measure(contender));
  }
  return Object.fromEntries(runs.map(({ name, figures }) => [name, figures.slice(2)]));
}

async function durationsOf(
  call: Contenders[string],
  seconds: number,
  concurrency: number,
): Promise<number[]> {
  const end = performance.now() + seconds * 1000;
  const durations: number[] = [];
  let turn = 0;
  async function work(): Promise<void> {
    for (let start = performance.now(); start < end; start = performance.now()) {
      await call(turn++);
      durations.push(performance.now() - start);
    }
  }
  await Promise.all(Array.from({ length: concurrency }, work));
  return durations;
}

/** Calls a second. */
export const throughput = (
  contenders: Contenders,
  { rounds, seconds, concurrency }: Options,
): Promise<Rounds> =>
  interleave(contenders, rounds, async (call) => {
    const start = performance.now();
    return ((await durationsOf(call, seconds, concurrency)).length * 1000) / (performance.now() - start);
  });

/** The median call's milliseconds, one call at a time. */
export const latency = (
  contenders: Contenders,
  { rounds, seconds }: Omit<Options, "concurrency">,
): Promise<Rounds> =>
  interleave(contenders, rounds, async (call) => median(await durationsOf(call, seconds, 1)));

const short = (figure: number): string =>
  figure.toLocaleString("en", { maximumSignificantDigits: figure < 10 ? 3 : 4 });

function ratio(figures: number[], against: number[]): { middle: number; text: string } {
  const ratios = figures.map((figure, round) => figure / (against[round] ?? NaN));
  const [middle, low, high] = [median(ratios), Math.min(...ratios), Math.max(...ratios)];
  return { middle, text: `${middle.toFixed(2)} (${low.toFixed(2)} to ${high.toFixed(2)})` };
}

/** Prints each contender's median, and its ratio to the first within a round. */
export function report(title: string, unit: string, rounds: Rounds): void {
  console.log(`\n${title}`);
  const [first = []] = Object.values(rounds);
  for (const [name, figures] of Object.entries(rounds))
    console.log(
      `  ${name.padEnd(48)} ${short(median(figures)).padStart(8)} ${unit}   ${ratio(figures, first).text}`,
    );
}

export const verdict = (claim: string, holds: boolean): void =>
  console.log(`  ${holds ? "met" : "MISSED"}: ${claim}`);

export function target(
  rounds: Rounds,
  name: string,
  against: string,
  bound: "at most" | "at least",
  limit: number,
): void {
  const { middle, text } = ratio(rounds[name] ?? [], rounds[against] ?? []);
  verdict(
    `${name} / ${against} is ${text}; the target is ${bound} ${limit}`,
    bound === "at most" ? middle <= limit : middle >= limit,
  );
}

export async function compare(title: string, contenders: Contenders, options: Options): Promise<void> {
  report(title, "/s", await throughput(contenders, options));
}
