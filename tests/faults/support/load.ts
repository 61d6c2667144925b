import { randomUUID } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { api } from "../../cluster/support/client";
import type { Org } from "../../cluster/support/people";

interface Write {
  /** A team's name, or an invitation's address. */
  name: string;
  /** 0 if no answer came. */
  status: number;
  began: number;
  ended: number;
}

/** Four writers that make teams and invitations through nginx until they are stopped. */
export function startLoad(site: string, { orgId, owner, roleId }: Org) {
  const { mutate } = api(site, owner.headers);
  const writes: Write[] = [];
  let stopped = false;

  async function write(invites: boolean) {
    const name = randomUUID() + (invites ? "@example.test" : "");
    const began = performance.now();
    const call = invites
      ? mutate("invitation.create", { orgId, email: name, roleIds: [roleId] })
      : mutate("team.create", { orgId, name });
    const { status } = await call.catch(() => ({ status: 0 }));
    writes.push({ name, status, began, ended: performance.now() });
  }
  const writers = [0, 1, 2, 3].map(async (writer) => {
    for (let turn = writer; !stopped; turn++) await write(turn % 4 === 0).then(() => sleep(100));
  });

  return {
    writes,
    acknowledged: (since = 0) => writes.filter(({ status, began }) => status === 200 && began >= since),
    stop: () => ((stopped = true), Promise.all(writers)),
  };
}

export type Load = ReturnType<typeof startLoad>;
