// Next sends a response's headers, its body and its end in three writes, each a system call and a packet.
// Held back for the rest of the event loop's turn, a short response leaves in one.
import { subscribe } from "node:diagnostics_channel";
import { ServerResponse } from "node:http";

/** @this {ServerResponse} */
function flushHeadersWithBody() {
  const { socket } = this;
  socket?.cork();
  setImmediate(() => socket?.uncork());
  ServerResponse.prototype.flushHeaders.call(this);
}

subscribe("http.server.request.start", (message) => {
  /** @type {{ response: ServerResponse }} */ (message).response.flushHeaders = flushHeadersWithBody;
});
