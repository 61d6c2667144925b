"use client";

import { useInfiniteQuery, useMutation } from "@tanstack/react-query";
import { ChevronRight, Network, Plus } from "lucide-react";
import type { ReactNode } from "react";
import { toast } from "sonner";
import { countOf } from "@/lib/format";
import { paged } from "@/lib/paging";
import { Can, useAccess } from "../access";
import { useTRPC } from "../api/trpc";
import { Badge } from "../ui/badge";
import { Button } from "../ui/button";
import { Notice, PageHeader, Row, Rows, RowText } from "../ui/layout";
import { ListState } from "../ui/query-state";
import { TeamNameDialog } from "./team-name-dialog";

export function TeamList(): ReactNode {
  const { org, membership } = useAccess();
  const trpc = useTRPC();
  const teams = useInfiniteQuery(trpc.team.list.infiniteQueryOptions({ orgId: org.id }, paged));
  const create = useMutation(
    trpc.team.create.mutationOptions({ onSuccess: ({ name }) => toast.success(`${name} was created.`) }),
  );
  return (
    <>
      <PageHeader title="Teams" description="Groups of members who share their work.">
        <Can scope="create:team">
          <TeamNameDialog
            trigger={
              <Button look="primary">
                <Plus /> New team
              </Button>
            }
            action="Create team"
            onSave={(name) => create.mutateAsync({ orgId: org.id, name })}
          />
        </Can>
      </PageHeader>
      <ListState
        query={teams}
        empty={
          <Notice
            icon={Network}
            title="No teams yet"
            description="With teams, a role can be limited to the work of its holder's teams."
          />
        }
      >
        {(items) => (
          <Rows label="Teams">
            {items.map(({ id, name, memberCount }) => (
              <Row key={id}>
                <RowText
                  href={`/o/${org.slug}/teams/${id}`}
                  title={name}
                  detail={countOf(memberCount, "member")}
                />
                {membership.teamIds.includes(id) && <Badge tone="accent">Your team</Badge>}
                <ChevronRight className="size-4 text-muted" />
              </Row>
            ))}
          </Rows>
        )}
      </ListState>
    </>
  );
}
