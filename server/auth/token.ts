import { hash, randomBytes } from "node:crypto";

/** A token has 256 random bits, so a fast, unsalted hash is enough. */
export const hashToken = (token: string): string => hash("sha256", token, "base64url");

export function mintToken(): { token: string; hash: string } {
  const token = randomBytes(32).toString("base64url");
  return { token, hash: hashToken(token) };
}

export const hours = (count: number): number => count * 3_600_000;
export const fromNow = (milliseconds: number): Date => new Date(Date.now() + milliseconds);
export const minutes = (count: number): number => count * 60_000;
