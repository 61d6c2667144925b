"use client";

import { useMutation } from "@tanstack/react-query";
import { Plus } from "lucide-react";
import type { ReactNode } from "react";
import { toast } from "sonner";
import { createInvitationInput } from "@/lib/schemas/invitation";
import { Can, useAccess } from "../access";
import { useTRPC } from "../api/trpc";
import { RolesField } from "../member/roles";
import { Button } from "../ui/button";
import { Cancel, Dialog } from "../ui/dialog";
import { TextField } from "../ui/field";
import { Form, Submit } from "../ui/form";

const schema = createInvitationInput.omit({ orgId: true });

export function InviteButton(): ReactNode {
  const { org } = useAccess();
  const invite = useMutation(
    useTRPC().invitation.create.mutationOptions({
      onSuccess: ({ email }) => toast.success(`Invitation sent to ${email}.`),
    }),
  );
  return (
    <Can scope="create:invitation">
      <Dialog
        trigger={
          <Button look="primary">
            <Plus /> Invite
          </Button>
        }
        title={`Invite someone to ${org.name}`}
        description="They get a link by mail that works once."
      >
        {(close) => (
          <Form
            schema={schema}
            onSubmit={(values) => invite.mutateAsync({ orgId: org.id, ...values }).then(close)}
          >
            <TextField name="email" label="Email" type="email" autoComplete="off" />
            <RolesField />
            <Submit beside={<Cancel />}>Send invitation</Submit>
          </Form>
        )}
      </Dialog>
    </Can>
  );
}
