// Loaded into the web server before Next.
import { randomUUID } from "node:crypto";
import { subscribe } from "node:diagnostics_channel";

// If the launcher is killed outright, the server must not live on and hold the port.
if (process.send) {
  process.once("disconnect", () => {
    process.kill(process.pid, "SIGTERM");
    setTimeout(() => process.exit(1), 2000).unref();
  });
}

// A stopping server takes no new connections, but would go on serving those that are kept alive.
subscribe("http.server.response.finish", (message) => {
  const { server, socket } =
    /** @type {{ server: import("node:http").Server, socket: import("node:net").Socket }} */ (message);
  if (!server.listening) socket.end();
});

// Next does not pass on who is connected. See server/auth/client-address.ts.
const peerHeader = `x-peer-${randomUUID()}`;
Object.assign(globalThis, { [Symbol.for("scopekit.peerHeader")]: peerHeader });
subscribe("http.server.request.start", (message) => {
  const { request } = /** @type {{ request: import("node:http").IncomingMessage }} */ (message);
  request.headers[peerHeader] = request.socket.remoteAddress;
});
