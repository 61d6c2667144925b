// On a signal Next stops listening and waits for its connections. This ends those that would never end by
// themselves: streams, connections that are kept alive, and those that a browser opened in advance.
import { subscribe } from "node:diagnostics_channel";
import { Server } from "node:http";

/** @typedef {import("node:net").Socket & { server?: unknown }} Socket */
/** @typedef {{ socket: Socket, response: import("node:http").ServerResponse }} Exchange */

/** @type {Map<Socket, Exchange["response"] | undefined>} */
const connections = new Map();

/** @param {Socket} socket */
const isStopping = ({ server }) => server instanceof Server && !server.listening;

subscribe("net.server.socket", (message) => {
  const { socket } = /** @type {{ socket: Socket }} */ (message);
  connections.set(socket, undefined);
  socket.once("close", () => connections.delete(socket));
});

subscribe("http.server.request.start", (message) => {
  const { socket, response } = /** @type {Exchange} */ (message);
  if (connections.has(socket)) connections.set(socket, response);
});

subscribe("http.server.response.finish", (message) => {
  const { socket, response } = /** @type {Exchange} */ (message);
  if (connections.get(socket) === response) connections.set(socket, undefined);
  if (isStopping(socket)) socket.destroySoon();
});

/** @type {(socket: Socket, response: Exchange["response"]) => void} */
function endStream(socket, response) {
  // Still here after it was ended, so its reader has stalled.
  if (response.writableEnded) socket.destroy();
  // Its source does not know, and may write once more.
  else response.on("error", () => undefined).end();
}

// Repeated, because a request that was in flight may turn out to be a stream.
setInterval(() => {
  for (const [socket, response] of connections) {
    if (!isStopping(socket)) continue;
    if (socket.bytesRead === 0) socket.destroy();
    else if (response && String(response.getHeader("content-type")).startsWith("text/event-stream"))
      endStream(socket, response);
  }
}, 500).unref();
