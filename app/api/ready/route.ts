import { isDatabaseReady } from "@/server/db/ready";

export async function GET(): Promise<Response> {
  const ok = await isDatabaseReady();
  return Response.json({ ok }, { status: ok ? 200 : 503, headers: { "cache-control": "no-store" } });
}
