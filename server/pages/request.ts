import { headers } from "next/headers";
import { cache } from "react";
import { readCookies } from "../auth/credentials";
import { createContext, type Context } from "../trpc/context";

/** One for each render, so that a layout, its page and their procedures share one load of the session. */
export const pageContext = cache(async (): Promise<Context> => {
  const given = await headers();
  // A page takes no API key.
  return createContext({
    headers: given,
    credentials: readCookies(given),
    expected: () => Promise.resolve("all"),
  });
});
