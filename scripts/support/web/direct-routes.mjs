// Offers a request to the app's own handler for its address, if there is one, before Next sees it.
// See server/trpc/direct-stream.ts.
import { Server } from "node:http";

/** @typedef {[import("node:http").IncomingMessage, import("node:http").ServerResponse]} Exchange */

/** @type {Map<string | undefined, (...exchange: Exchange) => boolean>} */
const routes = new Map();

// In development a handler would outlive the edits to its code.
if (process.env.NODE_ENV === "production") {
  Object.assign(globalThis, { [Symbol.for("scopekit.directRoutes")]: routes });
  const { emit } = Server.prototype;
  /** @type {(this: Server, event: string, ...args: Exchange) => boolean} */
  Server.prototype.emit = function (event, ...args) {
    return (event === "request" && routes.get(args[0].url)?.(...args)) || emit.call(this, event, ...args);
  };
}
