import ipaddr from "ipaddr.js";
import { settings } from "../settings";

/**
 * Next hides the socket, and keeps whatever `x-forwarded-for` a client sends. So the launcher puts the
 * socket's address in a header whose random name no client knows: see scripts/support/web-lifecycle.mjs.
 */
function peerOf(headers: Headers): string {
  const name = (globalThis as Record<symbol, string | undefined>)[Symbol.for("scopekit.peerHeader")];
  return (name && headers.get(name)) ?? "";
}

/** Who is asking, for abuse limits. Each trusted proxy vouches for one more address from the right. */
export function clientAddress(headers: Headers): string {
  const forwarded = headers.get("x-forwarded-for")?.split(",") ?? [];
  const chain = [...forwarded, peerOf(headers)].map((entry) => entry.trim());
  const text = (chain.at(-1 - settings().TRUST_PROXY) ?? chain[0] ?? "").replace(
    /^\[(.*)\](:\d+)?$|^([\d.]+):\d+$/,
    "$1$3",
  );
  if (!ipaddr.isValid(text)) return "unknown";
  const address = ipaddr.process(text);
  // One subscriber has a whole /64.
  return address instanceof ipaddr.IPv6 ? address.parts.slice(0, 4).join(":") : address.toString();
}
