import Link from "next/link";
import type { ReactNode } from "react";
import { appName } from "@/lib/app";

export function Logo(): ReactNode {
  return (
    <Link
      href="/"
      className="inline-flex items-center gap-2 rounded text-[15px] font-semibold tracking-tight"
    >
      <svg viewBox="0 0 32 32" className="size-6" aria-hidden>
        <rect width="32" height="32" rx="8" className="fill-accent" />
        <path
          d="M12 9H9v14h3M20 9h3v14h-3"
          fill="none"
          stroke="#fff"
          strokeWidth="2.4"
          strokeLinecap="round"
          strokeLinejoin="round"
        />
        <circle cx="16" cy="16" r="2.4" fill="#fff" />
      </svg>
      {appName}
    </Link>
  );
}
