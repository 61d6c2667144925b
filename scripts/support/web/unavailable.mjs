// Next answers 500 to whatever a page throws, and a page cannot choose its status. This makes it 503 for the
// requests that instrumentation.ts has put down to the database being away.
import { subscribe } from "node:diagnostics_channel";
import { ServerResponse } from "node:http";

/** Each request is known by its headers, which is all that Next tells of it. */
const unavailable = new WeakSet();
Object.assign(globalThis, { [Symbol.for("scopekit.unavailable")]: unavailable });

/**
 * @this {ServerResponse}
 * @param {Parameters<ServerResponse["writeHead"]>} args
 */
function writeHead(...args) {
  if (args[0] === 500 && unavailable.has(this.req.headers)) {
    args[0] = 503;
    this.setHeader("retry-after", "5");
  }
  return ServerResponse.prototype.writeHead.apply(this, args);
}

subscribe("http.server.request.start", (message) => {
  Object.assign(/** @type {{ response: ServerResponse }} */ (message).response, { writeHead });
});
