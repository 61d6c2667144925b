import { NextRequest } from "next/server";
import { bodyLimitMessage, withLimitedBody } from "../http";
import { handlers } from "./next-auth";

export const { GET } = handlers;

export async function POST(request: NextRequest): Promise<Response> {
  const limited = await withLimitedBody(request);
  return limited
    ? handlers.POST(new NextRequest(limited))
    : Response.json({ error: bodyLimitMessage }, { status: 413 });
}
