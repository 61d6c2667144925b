"use client";

import { useMutation } from "@tanstack/react-query";
import { useRouter } from "next/navigation";
import type { ReactNode } from "react";
import { toast } from "sonner";
import { z } from "zod";
import { useTRPC } from "../api/trpc";
import { TextField } from "../ui/field";
import { Form, Submit } from "../ui/form";

export function AcceptForm({ token }: { token: string }): ReactNode {
  const router = useRouter();
  const accept = useMutation(useTRPC().invitation.accept.mutationOptions());

  async function submit(): Promise<void> {
    const { slug, name } = accept.data ?? (await accept.mutateAsync({ token }));
    toast.success(`You joined ${name}.`, { id: slug });
    router.replace(`/o/${slug}`);
  }

  return (
    <Form schema={z.object({})} onSubmit={submit}>
      <Submit wide>Accept the invitation</Submit>
    </Form>
  );
}

const pasted = z.object({
  link: z
    .string()
    .transform((link) => /[?&]token=([\w-]+)/.exec(link)?.[1] ?? "")
    .refine(Boolean, "Paste the whole link from the invitation mail."),
});

export function PasteInvitationForm(): ReactNode {
  const router = useRouter();
  return (
    <Form schema={pasted} onSubmit={({ link }) => Promise.resolve(router.push(`/join?token=${link}`))}>
      <TextField
        name="link"
        label="Invitation link"
        autoComplete="off"
        hint="Open the link in your invitation mail, or paste it here."
      />
      <Submit wide look="secondary">
        Open invitation
      </Submit>
    </Form>
  );
}
