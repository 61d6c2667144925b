import { test as base } from "@playwright/test";
import pg from "pg";
import { runningCluster, type Cluster } from "../../e2e/support/app";
import { newOrg, type Org } from "./people";

export { expect } from "@playwright/test";

export const test = base.extend<{ org: Org }, { cluster: Cluster; db: pg.Pool }>({
  cluster: [({}, use) => use(runningCluster()!), { scope: "worker" }],
  db: [
    async ({ cluster }, use) => {
      const db = new pg.Pool({ connectionString: cluster.settings.DIRECT_DATABASE_URL });
      await use(db);
      await db.end();
    },
    { scope: "worker" },
  ],
  org: async ({ db, cluster }, use) => use(await newOrg(db, cluster.a)),
});
