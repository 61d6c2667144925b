"use client";

import { useMutation } from "@tanstack/react-query";
import { useRouter } from "next/navigation";
import type { ReactNode } from "react";
import { toast } from "sonner";
import { createOrgInput } from "@/lib/schemas/org";
import { useTRPC } from "../api/trpc";
import { TextField } from "../ui/field";
import { Form, Submit } from "../ui/form";

export function CreateOrgForm(): ReactNode {
  const router = useRouter();
  const create = useMutation(useTRPC().org.create.mutationOptions());

  async function submit(values: { name: string }): Promise<void> {
    // A second press while the next page loads must not make a second organization.
    const org = create.data ?? (await create.mutateAsync(values));
    toast.success(`${org.name} is ready.`, { id: org.id });
    router.replace(`/o/${org.slug}`);
  }

  return (
    <Form schema={createOrgInput} onSubmit={submit}>
      <TextField name="name" label="Organization name" autoComplete="organization" autoFocus />
      <Submit wide>Create organization</Submit>
    </Form>
  );
}
