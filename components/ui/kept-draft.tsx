"use client";

import { useEffect, useState, type ReactNode } from "react";
import { useFormContext } from "react-hook-form";
import { Button } from "./button";

const storageKey = (name: string): string => `scopekit.draft.${name}`;

export const forgetDraft = (name: string): void => sessionStorage.removeItem(storageKey(name));

/** Inside a form: keeps what is typed in these fields for as long as the tab lives, and offers it back. */
export function KeptDraft({ name, fields }: { name: string; fields: readonly string[] }): ReactNode {
  const { subscribe, setValue } = useFormContext<Record<string, string>>();
  const [kept, setKept] = useState<Record<string, string>>();
  useEffect(() => {
    const stored = sessionStorage.getItem(storageKey(name));
    const offer = setTimeout(() => stored && setKept(JSON.parse(stored) as Record<string, string>));
    const unsubscribe = subscribe({
      formState: { values: true },
      callback({ values, type }) {
        if (type === "change")
          sessionStorage.setItem(
            storageKey(name),
            JSON.stringify(Object.fromEntries(fields.map((field) => [field, values[field]]))),
          );
      },
    });
    return () => (clearTimeout(offer), unsubscribe());
  }, [name, fields, subscribe]);

  if (!kept) return null;
  function restore(): void {
    for (const [field, text] of Object.entries(kept ?? {})) setValue(field, text);
    setKept(undefined);
  }
  return (
    <div role="status" className="flex flex-wrap items-center gap-2 rounded-md border bg-panel px-3 py-2">
      <span className="flex-1 basis-44">You left this with changes that were not saved.</span>
      <Button look="quiet" onClick={() => (forgetDraft(name), setKept(undefined))}>
        Discard
      </Button>
      <Button onClick={restore}>Bring them back</Button>
    </div>
  );
}
