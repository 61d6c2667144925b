import { headers } from "next/headers";
import { cache } from "react";
import { createContext, type Context } from "../trpc/context";

/** One for each render, so that a layout, its page and their procedures share one load of the session. */
export const pageContext = cache(async (): Promise<Context> =>
  createContext({ headers: await headers(), expected: () => Promise.resolve("all") }),
);
