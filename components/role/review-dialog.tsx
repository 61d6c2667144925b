"use client";

import { useQuery } from "@tanstack/react-query";
import type { ReactNode } from "react";
import { z } from "zod";
import { countOf, listInWords } from "@/lib/format";
import { useAccess } from "../access";
import { useTRPC } from "../api/trpc";
import { Cancel, Dialog } from "../ui/dialog";
import { Form, Submit } from "../ui/form";
import { Rows } from "../ui/layout";
import { QueryState } from "../ui/query-state";
import type { RoleDraft } from "./role-form";

function whoIn(names: string[], count: number): string {
  if (names.length === 0) return countOf(count, "member");
  return listInWords(
    count > names.length ? [...names, `${(count - names.length).toLocaleString("en")} more`] : names,
  );
}

interface ReviewDialogProps {
  id: string;
  draft: RoleDraft;
  onSave: () => Promise<unknown>;
  onClose: () => void;
}

export function ReviewDialog({ id, draft, onSave, onClose }: ReviewDialogProps): ReactNode {
  const preview = useQuery(
    useTRPC().role.preview.queryOptions({ orgId: useAccess().org.id, id, ...draft }, { gcTime: 0 }),
  );
  return (
    <Dialog
      title="Who gains or loses what"
      description="Once you save, it holds from their very next request."
      onClose={onClose}
    >
      {() => (
        <Form schema={z.object({})} onSubmit={onSave}>
          <QueryState
            query={preview}
            isEmpty={({ effects }) => effects.length === 0}
            empty={<p>No member&apos;s access changes.</p>}
          >
            {({ effects, unaffected }) => (
              <>
                <Rows label="Effects">
                  {effects.map(({ names, count, gains, loses }, index) => (
                    <li key={index} className="grid gap-1 px-4 py-3 wrap-anywhere">
                      <span className="font-medium">{whoIn(names, count)}</span>
                      {gains.length > 0 && <span className="text-good">Gains: {gains.join(", ")}</span>}
                      {loses.length > 0 && <span className="text-danger-ink">Loses: {loses.join(", ")}</span>}
                    </li>
                  ))}
                </Rows>
                {unaffected > 0 && (
                  <p className="text-muted">
                    Nothing changes for {countOf(unaffected, "other holder")}, because of their other roles.
                  </p>
                )}
              </>
            )}
          </QueryState>
          <Submit beside={<Cancel />}>Save role</Submit>
        </Form>
      )}
    </Dialog>
  );
}
