import { api } from "../cluster/support/client";
import { kinds, revocable, type Kind } from "../cluster/support/revocations";
import type { Stack } from "./support/stack";
import { expect, test } from "./support/test";

const roundsOfEachKind = 170;

async function revokeRepeatedly(kind: Kind, { a: there, b: here, db }: Stack) {
  const { orgId, grant, refusal } = await revocable(kind, db, here.url);
  const count = { revocations: 0, overlapping: 0, afterwards: 0 };
  const wrong: string[] = [];

  for (let round = 0; round < roundsOfEachKind; round++) {
    const { headers, revoke } = await grant();
    let revoked = false;
    async function read(...allowed: number[]) {
      const { status } = await api(there.url, headers).query("team.list", { orgId });
      if (!allowed.includes(status)) wrong.push(`${kind}, round ${round}: ${status}, not ${allowed}`);
    }
    const readAfterwards = () => (count.afterwards++, read(refusal));
    async function keepReading() {
      while (!revoked) await read(200, refusal);
      count.overlapping++;
      // A request that straddled the revocation may have put what it saw into a cache.
      await readAfterwards();
    }

    await read(200);
    const readers = [keepReading(), keepReading()];
    await revoke().finally(() => (revoked = true));
    await Promise.all([readAfterwards(), ...readers]);
    count.revocations++;
  }
  return { ...count, wrong };
}

test("over 1,000 revocations on one instance, no request begun afterwards succeeds on the other", async ({
  stack,
}) => {
  test.setTimeout(10 * 60_000);
  const results = await Promise.all(kinds.map((kind) => revokeRepeatedly(kind, stack)));
  const total = (name: "revocations" | "overlapping" | "afterwards") =>
    results.reduce((sum, result) => sum + result[name], 0);
  expect(results.flatMap(({ wrong }) => wrong)).toEqual([]);
  console.log(
    `    ${total("revocations")} revocations, with ${total("overlapping")} requests in flight; ` +
      `all ${total("afterwards")} begun afterwards were refused`,
  );
});
