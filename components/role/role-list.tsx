"use client";

import { useInfiniteQuery } from "@tanstack/react-query";
import { ChevronRight, Plus } from "lucide-react";
import type { ReactNode } from "react";
import { countOf, listInWords } from "@/lib/format";
import { paged } from "@/lib/paging";
import { Can, useAccess } from "../access";
import { useTRPC } from "../api/trpc";
import type { Role } from "../member/roles";
import { Badge } from "../ui/badge";
import { ButtonLink } from "../ui/button";
import { PageHeader, Row, Rows, RowText } from "../ui/layout";
import { ListState } from "../ui/query-state";

function summarize({ description, scopes, inherits, limits }: Role, all: Role[]): string {
  const parents = all.filter(({ id }) => inherits.includes(id)).map(({ name }) => name);
  const limited = Object.keys(limits).length;
  const parts = [
    parents.length > 0 && `Inherits ${listInWords(parents)}`,
    countOf(scopes.length, "scope"),
    limited > 0 && countOf(limited, "monthly limit"),
  ];
  return description ?? parts.filter(Boolean).join(" · ");
}

export function RoleList(): ReactNode {
  const { org } = useAccess();
  const roles = useInfiniteQuery(useTRPC().role.list.infiniteQueryOptions({ orgId: org.id }, paged));
  return (
    <>
      <PageHeader title="Roles" description="A member may do whatever any of their roles allows.">
        <Can scope="create:role">
          <ButtonLink look="primary" href={`/o/${org.slug}/roles/new`}>
            <Plus /> New role
          </ButtonLink>
        </Can>
      </PageHeader>
      <ListState query={roles} empty={null}>
        {(items) => (
          <Rows label="Roles">
            {items.map((role) => (
              <Row key={role.id}>
                <RowText
                  href={`/o/${org.slug}/roles/${role.id}`}
                  title={role.name}
                  detail={summarize(role, items)}
                />
                {role.builtIn && <Badge>Built-in</Badge>}
                <ChevronRight className="size-4 text-muted" />
              </Row>
            ))}
          </Rows>
        )}
      </ListState>
    </>
  );
}
