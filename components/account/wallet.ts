// Loaded only when a wallet button is pressed, so no browser gets it while wallets are off.
import type { TRPCClient } from "@trpc/client";
import type { AppRouter } from "@/server/router";
import { signInOrSay } from "./session";

/** EIP-1193, which every browser wallet provides. */
interface Wallet {
  request(call: { method: string; params?: unknown[] }): Promise<unknown>;
}

async function sign(
  challenge: (input: { address: string; chainId: number }) => Promise<{ message: string }>,
): Promise<{ message: string; signature: string }> {
  const wallet = (window as { ethereum?: Wallet }).ethereum;
  if (!wallet) throw new Error("No wallet was found in this browser.");
  const ask = (method: string, params?: unknown[]): Promise<unknown> =>
    wallet
      .request({ method, params })
      .catch(() => Promise.reject(new Error("The wallet did not go through with it.")));
  const [address = ""] = (await ask("eth_requestAccounts")) as string[];
  const { message } = await challenge({ address, chainId: Number(await ask("eth_chainId")) });
  const hex = Array.from(new TextEncoder().encode(message), (byte) =>
    byte.toString(16).padStart(2, "0"),
  ).join("");
  return { message, signature: (await ask("personal_sign", [`0x${hex}`, address])) as string };
}

export async function signInWithWallet(api: TRPCClient<AppRouter>, next: string): Promise<never> {
  const refusal =
    "This wallet is not linked to an account. Sign in another way, and link it in your account.";
  return signInOrSay("ethereum", await sign(api.wallet.signInChallenge.mutate), next, refusal);
}

export async function linkWallet(api: TRPCClient<AppRouter>): Promise<void> {
  await api.wallet.link.mutate(await sign(api.wallet.linkChallenge.mutate));
}
