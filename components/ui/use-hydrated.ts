import { useSyncExternalStore } from "react";

const never = (): (() => void) => () => undefined;

/** False in the server's HTML and while React takes it over, when a press would do nothing. */
export const useHydrated = (): boolean =>
  useSyncExternalStore(
    never,
    () => true,
    () => false,
  );
