import fc from "fast-check";
import { nested, oddValues } from "../../support/bad-values";
import { logsDuring } from "../../support/observe";

const seed = Number(process.env.BAD_INPUT_SEED ?? 1);
export const rounds = Number(process.env.BAD_INPUT_ROUNDS ?? 1);

let draws = 0;
export const some = <Item>(items: Item[], count: number): Item[] => {
  const length = Math.min(items.length, count * rounds);
  const subset = fc.shuffledSubarray(items, { minLength: length, maxLength: length });
  return fc.sample(subset, { seed: seed * 1_000_003 + draws++, numRuns: 1 })[0]!;
};

/** New ones at each call. */
export const drawOddValues = (ids: string[]) => oddValues(seed + draws, ids);

/** A line for each answer that is a fault of the server's. A batch or a stream tells of one only in the log. */
export async function faultsDuring(
  work: (check: (about: string, answer: Response) => Promise<void>) => Promise<void>,
) {
  const faults: string[] = [];
  const logs = await logsDuring(
    () =>
      work(async (about, { status, body }) => {
        if (status >= 500) faults.push(`${status} ${about.slice(0, 200)}`);
        await body?.cancel();
      }),
    "error",
  );
  return [...faults, ...logs.map(({ procedure, msg, err }) => `${procedure ?? msg}: ${err?.message}`)];
}

/** The JSON of `input`, with `value` as it is written under `name`. */
export const withField = (input: object, name: string, value: string) =>
  JSON.stringify({ ...input, [name]: "<here>" }).replace('"<here>"', () => value);

export const rawBodies = [
  ...["", "{", "nul", "\uFEFF{}", '{"0":', '{"0":null,"1":7}', "null", "[]", '"text"', nested(100_000)],
  ...['{"__proto__":{"0":{}}}', `{"0":${nested(100_000)}}`, "a=%&%00=%ff", "--x\r\nbroken"],
  new Uint8Array([0xff, 0xfe, 0, 0xd8]),
];
export const contentTypes = [
  ...["application/json", "application/json; charset=utf-16", "text/plain", "application/octet-stream", ""],
  ...["application/x-www-form-urlencoded", "multipart/form-data", "multipart/form-data; boundary=x"],
];

/** Values as a query or a form holds them. */
export const texts = ["", "\0", "a\0b@example.test", "\ud800", "x".repeat(20_000)].concat(
  oddValues(seed, []).flatMap((value) => (value.startsWith('"') ? JSON.parse(value) : [])),
);
