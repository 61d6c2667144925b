"use client";

import { useInfiniteQuery, useMutation } from "@tanstack/react-query";
import type { ReactNode } from "react";
import { z } from "zod";
import { paged } from "@/lib/paging";
import { Can, useAccess } from "../access";
import { useTRPC } from "../api/trpc";
import { RoleBadges, RoleSelectField, useRoles } from "../member/roles";
import { Button } from "../ui/button";
import { Cancel, Confirm, Dialog } from "../ui/dialog";
import { Form, Submit } from "../ui/form";
import { Row, Rows, RowText, Section } from "../ui/layout";
import { ListState } from "../ui/query-state";
import { Lapsed } from "./lapsed";

const schema = z.object({ roleId: z.string().min(1, "Choose a role.") });

export function JoinDomains(): ReactNode {
  const { org, session } = useAccess();
  const orgId = org.id;
  const api = useTRPC().joinDomain;
  const { roles } = useRoles();
  const domains = useInfiniteQuery(api.list.infiniteQueryOptions({ orgId }, paged));
  const create = useMutation(api.create.mutationOptions());
  const revoke = useMutation(api.revoke.mutationOptions());
  const own = session.user.email.split("@").at(-1) ?? "";
  const isAdded = domains.data?.pages.some(({ items }) => items.some(({ domain }) => domain === own));
  return (
    <Section
      title="Email domains"
      description="Anyone with an address there can join, unless they were removed. You can add only your own address's domain."
    >
      <ListState query={domains} empty={<p className="text-muted">No domain is added.</p>}>
        {(items) => (
          <Rows label="Email domains">
            {items.map(({ id, standing, domain, roleId }) => (
              <Row key={id}>
                <RowText title={domain} />
                <Lapsed standing={standing} />
                <RoleBadges roles={roles} ids={[roleId]} />
                <Can scope="delete:invitation">
                  <Confirm
                    trigger={
                      <Button look="quiet" aria-label={`Remove ${domain}`}>
                        Remove
                      </Button>
                    }
                    title={`Remove ${domain}?`}
                    description="Nobody else can join by it. Those who did stay."
                    action="Remove domain"
                    onConfirm={() => revoke.mutateAsync({ orgId, id })}
                  />
                </Can>
              </Row>
            ))}
          </Rows>
        )}
      </ListState>
      {!isAdded && (
        <Can scope="create:invitation">
          <Dialog
            trigger={<Button className="mt-3">Add {own}</Button>}
            title={`Let ${own} join`}
            description="It works only while you are a member who may give this role."
          >
            {(close) => (
              <Form
                schema={schema}
                onSubmit={({ roleId }) => create.mutateAsync({ orgId, domain: own, roleId }).then(close)}
              >
                <RoleSelectField label="Default role" />
                <Submit beside={<Cancel />}>Add domain</Submit>
              </Form>
            )}
          </Dialog>
        </Can>
      )}
    </Section>
  );
}
