import { useEffect, useState } from "react";

const isReady = (signal: AbortSignal): Promise<boolean> =>
  fetch("/api/ready", { signal }).then(
    ({ ok }) => ok,
    () => false,
  );

/** Whether the server or its database is away. If so, the page reloads when it is back. */
export function useOutage(): boolean {
  const [away, setAway] = useState(false);
  useEffect(() => {
    const leaving = new AbortController();
    const { signal } = leaving;
    async function watch(): Promise<void> {
      if ((await isReady(signal)) || signal.aborted) return;
      setAway(true);
      do await new Promise((resolve) => setTimeout(resolve, 3000));
      while (!(await isReady(signal)) && !signal.aborted);
      if (!signal.aborted) window.location.reload();
    }
    void watch();
    return () => leaving.abort();
  }, []);
  return away;
}
