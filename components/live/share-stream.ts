// Over HTTP/1.1 a browser keeps six connections to a site, and a stream holds one. So one tab holds
// the stream and passes its events on; when that tab closes, the lock goes to another.

type Stop = () => void;

function whileLeading(name: string, start: () => Stop): Stop {
  const leaving = new AbortController();
  const { signal } = leaving;
  const lead = (): Promise<void> => {
    if (signal.aborted) return Promise.resolve();
    const stop = start();
    return new Promise((release) => signal.addEventListener("abort", () => release(stop())));
  };
  navigator.locks.request(name, { signal }, lead).catch(() => undefined);
  return () => leaving.abort();
}

/** Locks exist only on https and localhost. Elsewhere, tabs that nobody sees let go of their streams. */
function whileVisible(start: () => Stop): Stop {
  let stop: Stop | undefined;
  function update(): void {
    stop?.();
    stop = document.hidden ? undefined : start();
  }
  update();
  document.addEventListener("visibilitychange", update);
  return () => {
    document.removeEventListener("visibilitychange", update);
    stop?.();
  };
}

export function shareStream<Event>(
  name: string,
  connect: (emit: (event: Event) => void) => Stop,
  onEvent: (event: Event) => void,
): Stop {
  if (!("locks" in navigator)) return whileVisible(() => connect(onEvent));
  const channel = new BroadcastChannel(name);
  channel.onmessage = ({ data }: MessageEvent<Event>) => onEvent(data);
  const stop = whileLeading(name, () =>
    connect((event) => {
      channel.postMessage(event);
      onEvent(event);
    }),
  );
  return () => {
    stop();
    channel.close();
  };
}
