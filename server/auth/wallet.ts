// Sign-In with Ethereum (EIP-4361). The signature is checked offline, so contract wallets cannot be used.
import { randomBytes } from "node:crypto";
import { getAddress, isHex, recoverMessageAddress } from "viem";
import { createSiweMessage, parseSiweMessage, validateSiweMessage } from "viem/siwe";
import { appName } from "@/lib/app";
import { prisma } from "../db/unrestricted";
import { badInput, notFound } from "../errors";
import { settings } from "../settings";
import { findLinkedUser, link } from "./linked-accounts";
import { fromNow, minutes } from "./token";

export interface Signed {
  message: string;
  signature: string;
}

/** The message for the wallet to sign. With `userId` it can only link to that user, and without it only sign in. */
export async function challenge(
  address: string,
  chainId: number,
  userId?: string,
): Promise<{ message: string }> {
  if (settings().AUTH_ETHEREUM !== "on") throw notFound("way of signing in");
  const { host: domain, origin: uri } = new URL(settings().APP_URL);
  const { nonce, expiresAt } = await prisma().walletNonce.create({
    data: { nonce: randomBytes(16).toString("hex"), userId, expiresAt: fromNow(minutes(5)) },
  });
  const statement = userId ? `Link this wallet to your ${appName} account.` : `Sign in to ${appName}.`;
  return {
    message: createSiweMessage({
      address: getAddress(address),
      chainId,
      domain,
      uri,
      nonce,
      statement,
      expirationTime: expiresAt,
      version: "1",
    }),
  };
}

/** The address that signed, if the message is for this site and its nonce is live. That uses the nonce up. */
async function takeSigner(
  { message, signature }: Signed,
  userId: string | null,
): Promise<string | undefined> {
  const site = new URL(settings().APP_URL);
  const fields = parseSiweMessage(message);
  const forThisSite =
    validateSiweMessage({ message: fields, domain: site.host }) &&
    `${fields.uri}/`.startsWith(`${site.origin}/`);
  if (settings().AUTH_ETHEREUM !== "on" || !forThisSite || !fields.nonce || !isHex(signature))
    return undefined;
  const signer = await recoverMessageAddress({ message, signature }).catch(() => undefined);
  if (!signer || signer.toLowerCase() !== fields.address?.toLowerCase()) return undefined;
  const { count } = await prisma().walletNonce.deleteMany({
    where: { nonce: fields.nonce, userId, expiresAt: { gt: new Date() } },
  });
  return count > 0 ? signer : undefined;
}

export async function linkWallet(user: { id: string; email: string }, signed: Signed): Promise<void> {
  const subject = await takeSigner(signed, user.id);
  if (!subject) throw badInput("The signature is not valid, or has expired. Try again.");
  await prisma().$transaction((tx) => link(tx, user, { provider: "ethereum", subject, label: subject }));
}

export async function findWalletUser(signed: Signed): Promise<string | undefined> {
  const subject = await takeSigner(signed, null);
  return subject && (await findLinkedUser({ provider: "ethereum", subject }))?.id;
}
