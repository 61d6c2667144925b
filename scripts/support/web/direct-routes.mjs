// Lets the app answer an address without Next. See server/trpc/direct-stream.ts.
import { intercept } from "./intercept.mjs";

/** @type {Map<string | undefined, Parameters<typeof intercept>[0]>} */
const routes = new Map();

// In development a handler would outlive the edits to its code.
if (process.env.NODE_ENV === "production") {
  Object.assign(globalThis, { [Symbol.for("scopekit.directRoutes")]: routes });
  intercept((request, response) => routes.get(request.url)?.(request, response));
}
