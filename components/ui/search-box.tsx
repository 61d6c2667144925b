"use client";

import { Search } from "lucide-react";
import { useEffect, useRef, type ReactNode } from "react";
import { controlClass } from "./classes";

interface SearchBoxProps {
  label: string;
  defaultValue?: string;
  /** Called once typing pauses. */
  onSearch: (text: string) => void;
}

export function SearchBox({ label, defaultValue, onSearch }: SearchBoxProps): ReactNode {
  const timer = useRef<number>(undefined);
  useEffect(() => () => clearTimeout(timer.current), []);
  return (
    <div className="relative min-w-44 flex-1">
      <Search className="pointer-events-none absolute top-2 left-2.5 size-4 text-muted" />
      <input
        type="search"
        aria-label={label}
        placeholder={label}
        defaultValue={defaultValue}
        maxLength={200}
        className={`${controlClass} h-8 pl-8`}
        onKeyDown={(event) => event.key === "Enter" && event.preventDefault()}
        onChange={({ target }) => {
          clearTimeout(timer.current);
          timer.current = window.setTimeout(() => onSearch(target.value.trim()), 200);
        }}
      />
    </div>
  );
}
