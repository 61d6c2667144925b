import { logsIn, servedBy } from "./support/nginx";
import { expect, test } from "./support/test";

test("both instances served the browser", ({ cluster: { nginxFolder, a, b } }) => {
  const served = servedBy(nginxFolder, [a, b], /Chrome/);
  console.log(`The instances answered ${served.join(" and ")} of the browser's requests.`);
  expect(Math.min(...served)).toBeGreaterThan(Math.max(...served) / 2);
});

test("no link that the browser opened left its token in nginx's logs", ({ cluster }) => {
  expect(logsIn(cluster.nginxFolder)).not.toContain("token=");
});
