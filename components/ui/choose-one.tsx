"use client";

import type { InfiniteData, UseInfiniteQueryResult } from "@tanstack/react-query";
import { ChevronDown } from "lucide-react";
import { useId, type ComponentProps, type ReactNode } from "react";
import { Button } from "./button";
import { Dialog } from "./dialog";
import { controlClass } from "./classes";
import { Rows, RowText } from "./layout";
import { ListState } from "./query-state";
import { SearchBox } from "./search-box";

// Labelled controls that stand outside a form, as filters do.

export function Labelled({
  label,
  children,
}: {
  label: string;
  children: (id: string) => ReactNode;
}): ReactNode {
  const id = useId();
  return (
    <div className="grid min-w-0 content-start gap-1.5">
      <label htmlFor={id} className="font-medium">
        {label}
      </label>
      {children(id)}
    </div>
  );
}

export function Select({
  label,
  onValue,
  ...select
}: { label: string; onValue: (value: string) => void } & ComponentProps<"select">): ReactNode {
  return (
    <Labelled label={label}>
      {(id) => (
        <select
          {...select}
          id={id}
          onChange={({ target }) => onValue(target.value)}
          className={`${controlClass} h-9`}
        />
      )}
    </Labelled>
  );
}

interface ChooseOneProps<Item> {
  label: string;
  /** What no choice means, as in "Anyone". */
  none: string;
  chosen: Item | undefined;
  query: UseInfiniteQueryResult<InfiniteData<{ items: Item[] }>, unknown>;
  describe: (item: Item) => { title: string; detail?: string };
  onSearch: (text: string) => void;
  onChoose: (item: Item | undefined) => void;
}

/** A select for lists too long for one: it opens a search. */
export function ChooseOne<Item extends { id: string }>({
  label,
  none,
  chosen,
  query,
  describe,
  onSearch,
  onChoose,
}: ChooseOneProps<Item>): ReactNode {
  const current = chosen ? describe(chosen).title : none;
  const trigger = (id: string): ReactNode => (
    <Button
      id={id}
      aria-label={`${label}: ${current}`}
      className="h-9 min-w-0 justify-between! pr-2! pl-2.5! text-base font-normal sm:text-sm"
    >
      <span className="truncate">{current}</span>
      <ChevronDown className="text-muted" />
    </Button>
  );
  function choices(close: () => void): ReactNode {
    const choice = (item: Item | undefined): ReactNode => (
      <li key={item?.id ?? ""}>
        <button
          type="button"
          onClick={() => (onChoose(item), close())}
          className="flex w-full rounded-lg px-4 py-2 text-left -outline-offset-2 hover:bg-hover"
        >
          <RowText {...(item ? describe(item) : { title: none })} />
        </button>
      </li>
    );
    return (
      <div className="grid grid-cols-1 gap-3">
        <SearchBox label="Search" onSearch={onSearch} />
        <div>
          <ListState query={query} empty={<p className="py-6 text-center text-muted">Nothing matches.</p>}>
            {(items) => <Rows label="Choices">{[...(chosen ? [undefined] : []), ...items].map(choice)}</Rows>}
          </ListState>
        </div>
      </div>
    );
  }
  return (
    <Labelled label={label}>
      {(id) => (
        <Dialog
          trigger={trigger(id)}
          title={label}
          description="Search, and choose one."
          onClose={() => onSearch("")}
        >
          {choices}
        </Dialog>
      )}
    </Labelled>
  );
}
