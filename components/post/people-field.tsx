"use client";

import { UserRoundPen } from "lucide-react";
import type { ReactNode } from "react";
import { useController } from "react-hook-form";
import { listInWords } from "@/lib/format";
import { useAllPages } from "../api/use-all-pages";
import { MemberPicker } from "../member/member-picker";
import { useMembers } from "../member/use-members";
import { Button } from "../ui/button";
import { Dialog } from "../ui/dialog";
import { FieldError } from "../ui/field";

interface PeopleFieldProps {
  name: string;
  label: string;
  description: string;
  defaultValue: string[];
  /** Choosing someone replaces the one before. */
  single?: boolean;
}

/** A form field that holds members' user ids. */
export function PeopleField({ name, label, description, defaultValue, single }: PeopleFieldProps): ReactNode {
  const { field } = useController<Record<string, string[]>>({ name, defaultValue });
  const userIds = field.value;
  const members = useMembers({ userIds });
  const people = useAllPages(members).filter(({ userId }) => userIds.includes(userId));
  // Someone who has left cannot be chosen, so changing the list drops them.
  const present = members.isPlaceholderData || !members.data ? userIds : people.map(({ userId }) => userId);
  return (
    <div className="grid content-start gap-1.5">
      <span className="font-medium">{label}</span>
      <Dialog
        trigger={
          <Button
            aria-label={`Choose ${label.toLowerCase()}`}
            className="h-9 min-w-0 justify-start! px-2.5! font-normal"
          >
            <span className="truncate">{listInWords(people.map((person) => person.name)) || "Nobody"}</span>
            <UserRoundPen className="ml-auto text-muted" />
          </Button>
        }
        title={label}
        description={description}
      >
        {(close) => (
          <MemberPicker
            isChosen={({ userId }) => userIds.includes(userId)}
            isLocked={({ userId }) => Boolean(single) && userIds.includes(userId)}
            onChange={({ userId }, chosen) => {
              const others = single ? [] : present.filter((id) => id !== userId);
              field.onChange(chosen ? [...others, userId] : others);
              if (single) close();
            }}
          />
        )}
      </Dialog>
      <FieldError name={name} />
    </div>
  );
}
