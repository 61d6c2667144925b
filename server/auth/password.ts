import { hash, verify } from "@node-rs/argon2";
import { signInInput } from "@/lib/schemas/account";
import { prisma } from "../db/unrestricted";
import { isDevelopment } from "../settings";
import { isDemoAddress } from "./demo";
import { lockUser } from "./email-token";
import { startSession, type StartedSession } from "./sessions";

/** Argon2id, the library's default, with OWASP's minimum cost. */
export function hashPassword(password: string): Promise<string> {
  return hash(password, { memoryCost: 19_456, timeCost: 2, parallelism: 1 });
}

let decoy: Promise<string> | undefined;

/** An address with no account or no password costs as much time as one that has both. */
export async function checkPassword(
  email: string,
  password: string,
): Promise<{ userId: string; hash: string } | null> {
  const stored = await prisma().password.findFirst({ where: { user: { email } } });
  const matches = await verify(stored?.hash ?? (await (decoy ??= hashPassword("decoy"))), password);
  return matches ? stored : null;
}

export async function signInWithPassword(
  credentials: unknown,
  headers: Headers,
): Promise<StartedSession | null> {
  const { data } = signInInput.safeParse(credentials);
  if (!data || (isDemoAddress(data.email) && !isDevelopment())) return null;
  const stored = await checkPassword(data.email, data.password);
  if (!stored) return null;
  return prisma().$transaction(async (db) => {
    // A reset may have replaced the password, and ended all sessions, while this one was being checked.
    await lockUser(db, stored.userId);
    return (await db.password.count({ where: stored })) > 0
      ? startSession(stored.userId, headers, { db })
      : null;
  });
}
