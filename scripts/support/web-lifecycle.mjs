// Loaded into the web server before Next.
import { randomUUID } from "node:crypto";
import { subscribe } from "node:diagnostics_channel";
import { Server } from "node:http";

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

// It would also wait for ever on a connection that a browser opened in advance, and on a stream that began as it stopped.
/** @type {Map<import("node:net").Socket & { server?: unknown }, { isStream: boolean }>} */
const connections = new Map();
subscribe("net.server.socket", (message) => {
  const { socket } = /** @type {{ socket: import("node:net").Socket }} */ (message);
  connections.set(socket, { isStream: false });
  socket.once("close", () => connections.delete(socket));
});
subscribe("http.server.request.start", (message) => {
  const { socket, headers } = /** @type {{ request: import("node:http").IncomingMessage }} */ (message)
    .request;
  const connection = connections.get(socket);
  if (connection) connection.isStream = headers.accept === "text/event-stream";
});
setInterval(() => {
  for (const [socket, { isStream }] of connections) {
    const stopping = socket.server instanceof Server && !socket.server.listening;
    if (stopping && (isStream || socket.bytesRead === 0)) socket.destroy();
  }
}, 1000).unref();

// Next does not pass on who is connected. See server/auth/client-address.ts.
const peerHeader = `x-peer-${randomUUID()}`;
Object.assign(globalThis, { [Symbol.for("scopekit.peerHeader")]: peerHeader });
subscribe("http.server.request.start", (message) => {
  const { request } = /** @type {{ request: import("node:http").IncomingMessage }} */ (message);
  request.headers[peerHeader] = request.socket.remoteAddress;
});
