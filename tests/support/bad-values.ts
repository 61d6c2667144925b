import fc from "fast-check";

const json = (values: unknown[]) => values.map((value) => JSON.stringify(value));

export const nested = (depth: number) => "[".repeat(depth) + "]".repeat(depth);

/** Each kind of value that no field should take, as JSON text: `JSON.stringify` cannot write them all. */
export const hostile = {
  "wrong types": [...json([null, true, 7, -1, 0.5, "", "7", [], [null], [[]], {}, { not: "" }]), "1e999"],
  "NUL characters": json(["\0", "a\0b", ["\0"], { "\0": 1 }]),
  "lone surrogates": json(["\ud800", "a\udfffb", ["\ud83d"], { "\udc00": 1 }]),
  "huge values": json(["x".repeat(300_000), Array(5000).fill("x"), Array(5000).fill(null), 2 ** 53, -1e308]),
  "deep values": [nested(30), nested(20_000), `${'{"a":'.repeat(5000)}1${"}".repeat(5000)}`],
  "prototype keys": ['{"__proto__":{"orgId":"x"}}', '{"constructor":{"prototype":1}}', '{"toString":1}'],
};

// prettier-ignore
const oddText = [
  "%", "_", "\\", "'; --", '"', "$1", "{a,b}", "../..", " ", ".", "a.b", "__proto__", "constructor", "toString",
  "\u202e", "\uffff", "İ", "ß".repeat(60), "ﷺ".repeat(48), "😀".repeat(30), `a${"😀".repeat(49)}`, "x".repeat(64),
  "99999999999999999999", "-1", "00000000-0000-0000-0000-000000000000", btoa('{"id":{"gt":""}}'),
  btoa("PK\x03\x04"), btoa("a@example.test,\0"), btoa("\xff\xfe\x00\xd8"), "'%_{}@example.test", `${"x".repeat(240)}@example.test`,
  "0000-01-01", "1970-01-01T00:00:00+23:59", "9999-12-31", "9999-12-31T23:59:59.999999999-23:59", "2999-02-30",
  "//[", "/\\", "http://", `0x${"f".repeat(40)}`, `0x${"aB".repeat(20)}`, `0x${"0".repeat(130)}`,
];

/** Values that a schema may well let through, for the handler and Postgres to meet. Among them are forged ids and cursors. */
export function oddValues(seed: number, foreignIds: string[]) {
  const generated = fc.sample(fc.string({ unit: "binary", minLength: 1, maxLength: 24 }), {
    seed,
    numRuns: 8,
  });
  const texts = [...oddText, ...foreignIds, ...generated];
  return json([
    ...texts,
    ...texts.map((text) => [text, text]),
    ...texts.map((text) => ({ [text]: 1 })),
    ...[0, 1, 100, 2 ** 31 - 1, 2 ** 31, -(2 ** 31) - 1, 2 ** 53 - 1, 1e300, 5e-324],
    ...fc.sample(fc.jsonValue({ maxDepth: 2 }), { seed, numRuns: 8 }),
  ]);
}
