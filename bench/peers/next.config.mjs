// The app's own API, with its own settings, and better-auth's procedures beside it.
import path from "node:path";
import app from "../../next.config.mjs";

const root = path.join(import.meta.dirname, "../..");

export default {
  ...app,
  outputFileTracingRoot: root,
  outputFileTracingIncludes: {},
  turbopack: { root },
  typedRoutes: false,
  typescript: { ignoreBuildErrors: true },
};
