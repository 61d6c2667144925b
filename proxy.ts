import { NextResponse, type NextRequest } from "next/server";
import { pathHeader } from "@/lib/page-guard";

/** Decides nothing: every page guards itself. This only tells a page its address, for the way back from sign-in. */
export function proxy(request: NextRequest): NextResponse {
  const headers = new Headers(request.headers);
  headers.set(pathHeader, request.nextUrl.pathname + request.nextUrl.search);
  return NextResponse.next({ request: { headers } });
}

export const config = { matcher: "/((?!api/|_next/).+)" };
