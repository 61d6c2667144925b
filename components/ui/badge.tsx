import clsx from "clsx";
import type { ReactNode } from "react";

const tones = {
  plain: "bg-hover text-muted",
  good: "bg-good/10 text-good",
  notice: "bg-notice/10 text-notice",
  accent: "bg-accent-ink/10 text-accent-ink",
};

export type Tone = keyof typeof tones;

export function Badge({ tone = "plain", children }: { tone?: Tone; children: ReactNode }): ReactNode {
  return (
    <span
      className={clsx(
        "inline-block max-w-48 shrink-0 truncate rounded px-1.5 align-middle text-xs leading-5 font-medium",
        tones[tone],
      )}
    >
      {children}
    </span>
  );
}
