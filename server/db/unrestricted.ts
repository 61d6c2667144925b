// No tenant and no rules. eslint.config.mjs names the few files that may import this one.
import { PrismaPg } from "@prisma/adapter-pg";
import pg from "pg";
import { singleton } from "../singleton";
import { PrismaClient, type Prisma } from "./generated/client";
import { poolConfig, survivingDisconnects } from "./pool";

export type Transaction = Prisma.TransactionClient;

export const transactionOptions = { maxWait: 10_000, timeout: 30_000 };

export const pool = singleton("pool", () => survivingDisconnects(new pg.Pool(poolConfig())));

export const prisma = singleton(
  "prisma",
  () => new PrismaClient({ adapter: new PrismaPg(pool()), transactionOptions }),
);
