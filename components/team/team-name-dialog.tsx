"use client";

import type { ReactNode } from "react";
import { createTeamInput } from "@/lib/schemas/team";
import { Cancel, Dialog } from "../ui/dialog";
import { TextField } from "../ui/field";
import { Form, Submit } from "../ui/form";

const schema = createTeamInput.omit({ orgId: true });

interface TeamNameDialogProps {
  trigger: ReactNode;
  action: string;
  name?: string;
  onSave: (name: string) => Promise<unknown>;
}

export function TeamNameDialog({ trigger, action, name, onSave }: TeamNameDialogProps): ReactNode {
  return (
    <Dialog
      trigger={trigger}
      title={action}
      description="A role with team scopes reaches the records of its holder's teams."
    >
      {(close) => (
        <Form schema={schema} onSubmit={(values) => onSave(values.name).then(close)}>
          <TextField name="name" label="Name" defaultValue={name} autoComplete="off" />
          <Submit beside={<Cancel />}>{action}</Submit>
        </Form>
      )}
    </Dialog>
  );
}
