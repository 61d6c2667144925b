import { privateKeyToAccount } from "viem/accounts";
import { expect } from "vitest";
import { prisma } from "@/server/db/unrestricted";
import { outcomeOf, scenario as base } from "../support/scenario";
import { enrol, signInBy, useSettings } from "../support/sign-in";

const [wallet, other] = [
  privateKeyToAccount(`0x${"1".repeat(64)}`),
  privateKeyToAccount(`0x${"2".repeat(64)}`),
];
const asking = { address: wallet.address.toLowerCase(), chainId: 1 };
const signed = async ({ message }: { message: string }, by = wallet) => ({
  message,
  signature: await by.signMessage({ message }),
});

const scenario = base.extend<{ challenge: () => Promise<{ message: string }> }>({
  async challenge({ as }, use) {
    useSettings({ AUTH_ETHEREUM: "on" });
    await as("author").wallet.link(await signed(await as("author").wallet.linkChallenge(asking)));
    await use(() => as("visitor").wallet.signInChallenge(asking));
  },
});

base("it is off by default", async ({ as }) => {
  expect([
    await outcomeOf(as("visitor").wallet.signInChallenge(asking)),
    await outcomeOf(as("author").wallet.linkChallenge(asking)),
  ]).toEqual(["NOT_FOUND", "NOT_FOUND"]);
});

scenario(
  "a linked wallet signs in, once for each nonce, and then owes the second factor",
  async ({ as, people, challenge }) => {
    const proof = await signed(await challenge());
    const cookies = (await Promise.all([1, 2].map(() => signInBy("ethereum", proof)))).filter(Boolean);
    expect(cookies).toHaveLength(1);
    expect((await as({ cookie: cookies[0]! }).account.me()).user.id).toBe(people.author.id);
    await enrol(as, "author");
    expect(
      await outcomeOf(
        as({ cookie: (await signInBy("ethereum", await signed(await challenge())))! }).account.me(),
      ),
    ).toBe("UNAUTHORIZED");
  },
);

scenario("anything else is refused", async ({ as, challenge }) => {
  const altered = async (from: string | RegExp, to: string) =>
    signed({ message: (await challenge()).message.replace(from, to) });
  const expired = await signed(await challenge());
  await prisma().walletNonce.updateMany({ data: { expiresAt: new Date(Date.now() - 1) } });
  const proofs = {
    expired,
    "another domain": await altered("localhost:3000 wants", "evil.example wants"),
    "another URI": await altered("URI: http://localhost:3000", "URI: http://localhost:3000.evil.example"),
    "its own nonce": await altered(/Nonce: \w+/, "Nonce: 0123456789abcdef"),
    "another's signature": await signed(await challenge(), other),
    "no signature": { ...(await challenge()), signature: "0x00" },
    "a nonce for linking": await signed(await as("author").wallet.linkChallenge(asking)),
    "an unlinked wallet": await signed(
      await as("visitor").wallet.signInChallenge({ address: other.address, chainId: 1 }),
      other,
    ),
  };
  for (const [name, proof] of Object.entries(proofs))
    expect(await signInBy("ethereum", proof), name).toBeUndefined();

  const editor = as("editor").wallet;
  expect([
    await outcomeOf(editor.link(await signed(await challenge()))),
    await outcomeOf(editor.link(await signed(await editor.linkChallenge(asking)))),
  ]).toEqual(["BAD_REQUEST", "CONFLICT"]);
});
