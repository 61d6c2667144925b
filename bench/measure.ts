export type Contenders = Record<string, (turn: number) => Promise<unknown>>;

interface Options {
  rounds: number;
  seconds: number;
  concurrency: number;
}

async function callsPerSecond(call: Contenders[string], { seconds, concurrency }: Options): Promise<number> {
  const start = performance.now();
  let turn = 0;
  async function work(): Promise<void> {
    while (performance.now() - start < seconds * 1000) await call(turn++);
  }
  await Promise.all(Array.from({ length: concurrency }, work));
  return (turn * 1000) / (performance.now() - start);
}

const median = (values: number[]): number => values.toSorted((a, b) => a - b)[values.length >> 1] ?? NaN;

/** Runs the contenders in turn, starting each round with another, and prints each as a ratio to the first. */
export async function compare(title: string, contenders: Contenders, options: Options): Promise<void> {
  const runs = Object.entries(contenders).map(([name, call]) => ({ name, call, rates: [] as number[] }));
  for (const { call } of runs) await callsPerSecond(call, options);
  for (let round = 0; round < options.rounds; round++) {
    const first = round % runs.length;
    for (const { call, rates } of [...runs.slice(first), ...runs.slice(0, first)])
      rates.push(await callsPerSecond(call, options));
  }
  console.log(`\n${title}`);
  for (const { name, rates } of runs) {
    const ratios = rates.map((rate, round) => rate / (runs[0]?.rates[round] ?? NaN));
    const spread = `${Math.min(...ratios).toFixed(2)} to ${Math.max(...ratios).toFixed(2)}`;
    console.log(
      `  ${name.padEnd(46)} ${median(rates).toFixed(0).padStart(6)}/s   ${median(ratios).toFixed(2)} (${spread})`,
    );
  }
}
