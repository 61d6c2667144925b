// Private to this folder: `t.procedure` has no guard. Features import from "@/server/trpc".
import { initTRPC } from "@trpc/server";
import type { Permission } from "@/lib/scopes";
import { FieldErrors } from "../errors";
import { orgsNamedIn, type Context } from "./context";
import { maskedMessage, presentError } from "./present-error";
import { assertStorable } from "./storable";

/** Who may call a procedure. The builders set it, and `router` refuses a procedure without it. */
export interface Meta {
  access?: "public" | "user" | "org";
  requires?: Permission | "membership";
  /** The caller must have signed in lately. */
  recent?: true;
  /** A member may call it while they lack the second factor that the organization requires. */
  withoutSecondFactor?: true;
}

export const t = initTRPC
  .context<Context>()
  .meta<Meta>()
  .create({
    isDev: false,
    // A silent connection is one that a proxy has dropped.
    sse: { ping: { enabled: true, intervalMs: 20_000 }, client: { reconnectAfterInactivityMs: 50_000 } },
    errorFormatter: ({ shape, error, ctx }) => ({
      ...shape,
      message: error.code === "INTERNAL_SERVER_ERROR" ? maskedMessage(ctx?.requestId) : shape.message,
      data: {
        ...shape.data,
        requestId: ctx?.requestId,
        fieldErrors: error.cause instanceof FieldErrors ? error.cause.fields : undefined,
      },
    }),
  });

export const baseProcedure = t.procedure.use(async ({ ctx, path, getRawInput, next }) => {
  const input = await getRawInput();
  assertStorable(input);
  const result = await next();
  if (result.ok) return result;
  throw presentError(result.error, {
    userId: ctx.trace.userId,
    requestId: ctx.requestId,
    procedure: path,
    orgId: orgsNamedIn(input)[0],
  });
});
