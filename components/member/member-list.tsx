"use client";

import { useMutation } from "@tanstack/react-query";
import { SearchX } from "lucide-react";
import { useState, type ReactNode } from "react";
import { toast } from "sonner";
import { setRolesInput } from "@/lib/schemas/member";
import { Can, useAccess } from "../access";
import { useTRPC } from "../api/trpc";
import { InviteButton } from "../invitation/invite-button";
import { Avatar } from "../ui/avatar";
import { Button } from "../ui/button";
import { Cancel, Confirm, Dialog } from "../ui/dialog";
import { Form, Submit } from "../ui/form";
import { Notice, PageHeader, Row, Rows, RowText } from "../ui/layout";
import { ListState } from "../ui/query-state";
import { SearchBox } from "../ui/search-box";
import { RoleBadges, RolesField, useRoles } from "./roles";
import { useMembers, type Member } from "./use-members";

const rolesSchema = setRolesInput.pick({ roleIds: true });

function MemberActions({ member }: { member: Member }): ReactNode {
  const { org, membership } = useAccess();
  const trpc = useTRPC();
  const setRoles = useMutation(
    trpc.member.setRoles.mutationOptions({
      onSuccess: () => toast.success(`${member.name}'s roles were changed.`),
    }),
  );
  const remove = useMutation(
    trpc.member.remove.mutationOptions({ onSuccess: () => toast.success(`${member.name} was removed.`) }),
  );
  const target = { orgId: org.id, id: member.id };
  return (
    <>
      <Can scope="update:member">
        <Dialog
          trigger={
            <Button look="quiet" aria-label={`Change roles of ${member.name}`}>
              Change roles
            </Button>
          }
          title={`Roles of ${member.name}`}
          description="The change holds from their very next request."
        >
          {(close) => (
            <Form
              schema={rolesSchema}
              onSubmit={(values) => setRoles.mutateAsync({ ...target, ...values }).then(close)}
            >
              <RolesField defaultValue={member.roleIds} teamIds={member.teamIds} />
              <Submit beside={<Cancel />}>Save roles</Submit>
            </Form>
          )}
        </Dialog>
      </Can>
      {member.id !== membership.id && (
        <Can scope="delete:member">
          <Confirm
            trigger={
              <Button look="quiet" aria-label={`Remove ${member.name}`}>
                Remove
              </Button>
            }
            title={`Remove ${member.name}?`}
            description={`They lose access to ${org.name} at once. What they wrote stays.`}
            action="Remove"
            onConfirm={() => remove.mutateAsync(target)}
          />
        </Can>
      )}
    </>
  );
}

export function MemberList(): ReactNode {
  const { org, membership, hasScope } = useAccess();
  const { roles, covers } = useRoles();
  const [search, setSearch] = useState("");
  const members = useMembers({ search });
  const manages = hasScope("update:member") || hasScope("delete:member");
  return (
    <>
      <PageHeader title="Members" description={`Everyone who belongs to ${org.name}.`}>
        <InviteButton />
      </PageHeader>
      <div className="mb-3 flex">
        <SearchBox label="Search members" onSearch={setSearch} />
      </div>
      <ListState
        query={members}
        empty={
          <Notice
            icon={SearchX}
            title="No member matches"
            description="Try a part of their name or address."
          />
        }
      >
        {(items) => (
          <Rows label="Members">
            {items.map((member) => (
              <Row key={member.id}>
                <Avatar name={member.name} />
                <RowText
                  title={member.id === membership.id ? `${member.name} (you)` : member.name}
                  detail={member.email}
                />
                <RoleBadges roles={roles} ids={member.roleIds} />
                {manages && (
                  <div className="flex max-sm:-my-1 max-sm:w-full max-sm:pl-7 empty:max-sm:hidden sm:w-48">
                    {covers(member.roleIds, member.teamIds) && <MemberActions member={member} />}
                  </div>
                )}
              </Row>
            ))}
          </Rows>
        )}
      </ListState>
    </>
  );
}
