"use client";

import { keepPreviousData, useInfiniteQuery } from "@tanstack/react-query";
import { Download, ScrollText } from "lucide-react";
import { useState, type ReactNode } from "react";
import { paged } from "@/lib/paging";
import { useAccess } from "../access";
import { useTRPC } from "../api/trpc";
import { ChooseMember } from "../member/choose-member";
import type { Member } from "../member/use-members";
import { Badge } from "../ui/badge";
import { buttonClass } from "../ui/button";
import { Labelled, Select } from "../ui/choose-one";
import { controlClass } from "../ui/classes";
import { Notice, PageHeader, Rows } from "../ui/layout";
import { ListState } from "../ui/query-state";
import { useTimeFormat } from "../ui/time";
import { differencesOf, kinds, sentenceOf, type Entry } from "./wording";

function EntryRow({ entry }: { entry: Entry }): ReactNode {
  const { phrase, target } = sentenceOf(entry);
  const format = useTimeFormat();
  return (
    <li className="px-4 py-2.5 wrap-anywhere">
      <div className="flex flex-wrap justify-between gap-x-4">
        <p>
          <span className="font-medium">{entry.actorName}</span> {phrase}{" "}
          <span className="font-medium">{target}</span>{" "}
          {entry.keyName && <Badge tone="accent">Key: {entry.keyName}</Badge>}
        </p>
        <time dateTime={entry.createdAt} className="text-[13px] text-muted">
          {format.moment(entry.createdAt)}
        </time>
      </div>
      {differencesOf(entry, format).map(({ field, gone, come }) => (
        <p key={field} className="text-[13px] text-muted first-letter:uppercase">
          {field}: {gone && <del className="text-danger-ink">{gone}</del>} {gone && come && "→"}{" "}
          {come && <ins className="text-good no-underline">{come}</ins>}
        </p>
      ))}
    </li>
  );
}

/** In the reader's zone, as the entries are. Empty until the year is whole: a date input reports each digit. */
const instantOf = (day: string, time: string): string =>
  /^2\d{3}-/.test(day) ? new Date(`${day}T${time}`).toISOString() : "";

export function AuditList(): ReactNode {
  const orgId = useAccess().org.id;
  const [actor, setActor] = useState<Member>();
  const [typed, setTyped] = useState({ action: "", from: "", to: "" });
  const filters = {
    action: typed.action,
    actorId: actor?.userId ?? "",
    from: instantOf(typed.from, "00:00"),
    to: instantOf(typed.to, "23:59:59.999"),
  };
  const input = {
    orgId,
    ...Object.fromEntries(Object.entries(filters).filter(([, value]) => value !== "")),
  };
  const entries = useInfiniteQuery(
    useTRPC().audit.list.infiniteQueryOptions(input, { ...paged, placeholderData: keepPreviousData }),
  );
  return (
    <>
      <PageHeader
        title="Audit log"
        description="Every change of access, and every change of a record's state."
      >
        <a href={`/api/export/audit?${new URLSearchParams(input)}`} download className={buttonClass({})}>
          <Download /> Export CSV
        </a>
      </PageHeader>
      <div className="mb-4 grid grid-cols-2 gap-3 lg:grid-cols-4">
        <Select label="About" value={typed.action} onValue={(action) => setTyped({ ...typed, action })}>
          <option value="">Anything</option>
          {kinds.map(([kind, label]) => (
            <option key={kind} value={kind}>
              {label}
            </option>
          ))}
        </Select>
        <ChooseMember label="By" none="Anyone" chosen={actor} onChoose={setActor} />
        {(["from", "to"] as const).map((end) => (
          <Labelled key={end} label={end === "from" ? "From" : "To"}>
            {(id) => (
              <input
                id={id}
                type="date"
                onChange={({ target }) => setTyped({ ...typed, [end]: target.value })}
                className={`${controlClass} h-9 min-w-0`}
              />
            )}
          </Labelled>
        ))}
      </div>
      <ListState
        query={entries}
        empty={
          <Notice
            icon={ScrollText}
            title="No entries"
            description="Nothing in the log matches these filters."
          />
        }
      >
        {(items) => (
          <Rows label="Audit log">
            {items.map((entry) => (
              <EntryRow key={entry.id} entry={entry} />
            ))}
          </Rows>
        )}
      </ListState>
    </>
  );
}
