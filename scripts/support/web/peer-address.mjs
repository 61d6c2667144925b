// Next does not pass on who is connected. See server/auth/client-address.ts.
import { randomUUID } from "node:crypto";
import { subscribe } from "node:diagnostics_channel";

const peerHeader = `x-peer-${randomUUID()}`;
Object.assign(globalThis, { [Symbol.for("scopekit.peerHeader")]: peerHeader });
subscribe("http.server.request.start", (message) => {
  const { request } = /** @type {{ request: import("node:http").IncomingMessage }} */ (message);
  request.headers[peerHeader] = request.socket.remoteAddress;
});
