import { accessRouter } from "./features/access/router";
import { accountRouter } from "./features/account/router";
import { secondFactorRouter, sessionRouter, walletRouter } from "./features/account/security-routers";
import { apiKeyRouter } from "./features/api-key/router";
import { auditRouter } from "./features/audit/router";
import { invitationRouter } from "./features/invitation/router";
import { joinDomainRouter, joinLinkRouter } from "./features/joining/router";
import { liveRouter } from "./features/live/router";
import { memberRouter } from "./features/member/router";
import { orgRouter } from "./features/org/router";
import { postRouter } from "./features/post/router"; // example
import { roleRouter } from "./features/role/router";
import { systemRouter } from "./features/system/router";
import { teamRouter } from "./features/team/router";
import { router } from "./trpc";

export const appRouter = router({
  system: systemRouter,
  account: accountRouter,
  session: sessionRouter,
  secondFactor: secondFactorRouter,
  wallet: walletRouter,
  org: orgRouter,
  member: memberRouter,
  role: roleRouter,
  team: teamRouter,
  invitation: invitationRouter,
  access: accessRouter,
  joinLink: joinLinkRouter,
  joinDomain: joinDomainRouter,
  apiKey: apiKeyRouter,
  audit: auditRouter,
  live: liveRouter,
  post: postRouter, // example
});

export type AppRouter = typeof appRouter;
