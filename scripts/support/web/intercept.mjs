import { Server } from "node:http";

/** @typedef {[import("node:http").IncomingMessage, import("node:http").ServerResponse]} Exchange */

/**
 * Offers each request to `take` first. Next never sees one for which it gives true.
 * @param {(...exchange: Exchange) => boolean | undefined} take
 */
export function intercept(take) {
  const { emit } = Server.prototype;
  /** @type {(this: Server, event: string, ...args: Exchange) => boolean} */
  Server.prototype.emit = function (event, ...args) {
    return (event === "request" && take(...args)) || emit.call(this, event, ...args);
  };
}
