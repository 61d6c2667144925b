/** @type {import("next").NextConfig} */
const config = {
  output: "standalone",
  outputFileTracingRoot: import.meta.dirname,
  // example:begin
  outputFileTracingIncludes: {
    "/blog/**/image.png": ["./node_modules/@fontsource/inter/files/inter-*-600-normal.woff"],
  },
  // Next would stream a post's metadata into the body for all but a few crawlers, and move it up by script.
  htmlLimitedBots: /.*/,
  // example:end
  typedRoutes: true,
  poweredByHeader: false,
  agentRules: false,
  devIndicators: false,
  allowedDevOrigins: ["127.0.0.1"],
  // Emailed links carry a token in the query, which must not reach a log.
  logging: { incomingRequests: { ignore: [/token/] } },
  experimental: { authInterrupts: true, agentUpgrade: false },
  headers: () => [
    {
      source: "/:path*",
      headers: [
        { key: "Referrer-Policy", value: "same-origin" },
        { key: "X-Content-Type-Options", value: "nosniff" },
        { key: "X-Frame-Options", value: "DENY" },
      ],
    },
  ],
};

export default config;
