import clsx from "clsx";
import type { ReactNode } from "react";

/** Initials: round for a person, square for an organization. */
export function Avatar({ name, square }: { name: string; square?: boolean }): ReactNode {
  const initials = name.split(/\s+/, square ? 1 : 2).map((word) => Array.from(word)[0]);
  return (
    <span
      aria-hidden
      className={clsx(
        "grid shrink-0 place-items-center font-semibold uppercase",
        square
          ? "size-5 rounded bg-accent text-[11px] text-white"
          : "size-7 rounded-full border bg-hover text-[10px] text-muted",
      )}
    >
      {initials.join("")}
    </span>
  );
}
