import { once } from "node:events";
import { connect, createServer, type AddressInfo, type Socket } from "node:net";

/** A stretch of network in front of a server, which can fail as networks do. */
export async function startRelay(port: number, host = "127.0.0.1") {
  const sockets = new Set<Socket>();
  const lost = new WeakSet<Socket>();
  let silent = false;
  function track(socket: Socket) {
    sockets.add(socket);
    return socket.on("error", () => undefined).on("close", () => sockets.delete(socket));
  }
  function forward(from: Socket, to: Socket) {
    from
      .on("data", (chunk) => lost.has(from) || to.write(chunk))
      .on("close", () => lost.has(from) || to.end());
  }
  const server = createServer({ noDelay: true }, (near) => {
    track(near);
    if (silent) return void near.resume();
    const far = track(connect({ port, host, noDelay: true }));
    forward(near, far);
    forward(far, near);
    // Postgres is told when its client gives up, as its keepalives would tell it in the end.
    near.on("close", () => far.end());
  });
  await once(server.listen(0, "127.0.0.1"), "listening");

  /** The present connections stay open and never carry another byte. New ones work. */
  const forget = () => sockets.forEach((socket) => lost.add(socket));
  return {
    port: (server.address() as AddressInfo).port,
    forget,
    /** The same, and new connections are accepted and never answered. */
    silence: () => ((silent = true), forget()),
    restore: () => void (silent = false),
    close() {
      server.close();
      for (const socket of sockets) socket.destroy();
    },
  };
}
