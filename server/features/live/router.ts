import { router, userProcedure } from "@/server/trpc";
import { streamEvents } from "./stream";

export const liveRouter = router({
  /** One stream for all of the user's organizations, so that a browser needs one connection however many tabs it has. */
  events: userProcedure.subscription(({ ctx, signal }) =>
    streamEvents(ctx.session.user.id, ctx.identifyAgain, signal),
  ),
});
