import { accessRouter } from "./features/access/router";
import { accountRouter } from "./features/account/router";
import { invitationRouter } from "./features/invitation/router";
import { memberRouter } from "./features/member/router";
import { orgRouter } from "./features/org/router";
import { postRouter } from "./features/post/router";
import { roleRouter } from "./features/role/router";
import { systemRouter } from "./features/system/router";
import { teamRouter } from "./features/team/router";
import { router } from "./trpc";

export const appRouter = router({
  system: systemRouter,
  account: accountRouter,
  org: orgRouter,
  member: memberRouter,
  role: roleRouter,
  team: teamRouter,
  invitation: invitationRouter,
  access: accessRouter,
  post: postRouter,
});

export type AppRouter = typeof appRouter;
