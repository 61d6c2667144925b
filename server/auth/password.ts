import { hash, verify } from "@node-rs/argon2";
import { signInInput } from "@/lib/schemas/account";
import { prisma } from "../db/unrestricted";
import { isDevelopment } from "../settings";
import { isDemoAddress } from "./demo";

/** Argon2id, the library's default, with OWASP's minimum cost. */
export function hashPassword(password: string): Promise<string> {
  return hash(password, { memoryCost: 19_456, timeCost: 2, parallelism: 1 });
}

let decoy: Promise<string> | undefined;

/** The user's id, if the address and password are right. An unknown address costs as much time as a known one. */
export async function checkCredentials(credentials: unknown): Promise<string | null> {
  const { data } = signInInput.safeParse(credentials);
  if (!data || (isDemoAddress(data.email) && !isDevelopment())) return null;
  const stored = await prisma().password.findFirst({ where: { user: { email: data.email } } });
  const matches = await verify(stored?.hash ?? (await (decoy ??= hashPassword("decoy"))), data.password);
  return matches && stored ? stored.userId : null;
}
