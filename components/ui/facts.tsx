import type { ReactNode } from "react";
import { formatDay } from "@/lib/format";
import { Time } from "./time";

/** A record's fields with their labels. `inline` puts them on one line, for a row of a list. */
export function Facts({ inline, children }: { inline?: boolean; children: ReactNode }): ReactNode {
  const look = inline
    ? "flex min-w-0 flex-wrap gap-x-4 text-[13px] *:flex *:max-w-64 *:gap-1.5 [&_dd]:truncate [&_dt]:shrink-0"
    : "divide-y rounded-lg border *:grid *:gap-x-4 *:px-4 *:py-2.5 sm:*:grid-cols-[10rem_1fr]";
  return <dl className={look}>{children}</dl>;
}

interface FactProps {
  label: string;
  /** Undefined for a field that the reader may not see, which is left out. */
  value: string | number | boolean | null | undefined;
  /** What a string holds: a date, or one of these choices. */
  as?: "day" | "moment" | Record<string, string>;
}

function inWords(value: string | number | boolean, as: FactProps["as"]): ReactNode {
  if (typeof value === "boolean") return value ? "Yes" : "No";
  if (typeof value === "number") return value.toLocaleString("en", { maximumSignificantDigits: 17 });
  if (as === "day") return formatDay(value);
  if (as === "moment") return <Time of={value} withClock />;
  return as?.[value] ?? value;
}

export function Fact({ label, value, as }: FactProps): ReactNode {
  if (value === undefined) return null;
  return (
    <div>
      <dt className="wrap-anywhere text-muted">{label}</dt>
      <dd className="wrap-anywhere whitespace-pre-wrap">
        {value === null ? <span className="text-muted">Not set</span> : inWords(value, as)}
      </dd>
    </div>
  );
}
