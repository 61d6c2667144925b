"use client";

import { UserRoundPen } from "lucide-react";
import { useId, type ReactNode } from "react";
import { useController } from "react-hook-form";
import { listInWords } from "@/lib/format";
import { useAllPages } from "../api/use-all-pages";
import { MemberPicker } from "../member/member-picker";
import { useMembers } from "../member/use-members";
import { Dialog } from "../ui/dialog";
import { controlClass } from "../ui/classes";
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
  const chosenId = useId();
  const userIds = field.value;
  const members = useMembers({ userIds });
  const people = useAllPages(members).filter(({ userId }) => userIds.includes(userId));
  // Someone who has left cannot be chosen, so changing the list drops them.
  const present = members.isPlaceholderData || !members.data ? userIds : people.map(({ userId }) => userId);
  return (
    <div className="grid grid-cols-1 content-start gap-1.5">
      <span className="font-medium">{label}</span>
      <div className={`${controlClass} relative flex h-9 items-center pr-9`}>
        <span id={chosenId} className="truncate">
          {listInWords(people.map((person) => person.name)) || (present.length > 0 ? "…" : "Nobody")}
        </span>
        <Dialog
          trigger={
            <button
              type="button"
              aria-label={`Choose ${label.toLowerCase()}`}
              aria-describedby={chosenId}
              className="absolute -inset-px rounded-md px-2.5 text-muted outline-offset-0 hover:text-ink"
            >
              <UserRoundPen className="ml-auto size-4" />
            </button>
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
      </div>
      <FieldError name={name} />
    </div>
  );
}
