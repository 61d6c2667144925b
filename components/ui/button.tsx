import clsx from "clsx";
import { LoaderCircle } from "lucide-react";
import type { Route } from "next";
import Link from "next/link";
import type { ComponentProps, ReactNode } from "react";

const looks = {
  primary: "bg-accent text-white shadow-xs hover:bg-accent/90",
  secondary: "border border-edge bg-raised shadow-xs hover:bg-hover",
  quiet: "text-muted hover:bg-hover hover:text-ink",
  danger: "bg-danger text-white shadow-xs hover:bg-danger/90",
};

interface Look {
  look?: keyof typeof looks;
  className?: string;
}

export function buttonClass({ look = "secondary", className }: Look): string {
  return clsx(
    "inline-flex h-8 shrink-0 items-center justify-center gap-1.5 rounded-md px-3 font-medium whitespace-nowrap transition-colors",
    "disabled:opacity-60 aria-disabled:opacity-60 [&_svg]:size-4 [&_svg]:shrink-0",
    looks[look],
    className,
  );
}

/** While `busy` it ignores clicks but keeps the focus, which a disabled button would drop. */
export function Button({
  look,
  className,
  busy,
  children,
  onClick,
  ...props
}: Look & ComponentProps<"button"> & { busy?: boolean }): ReactNode {
  return (
    <button
      type="button"
      {...props}
      aria-disabled={busy || undefined}
      onClick={busy ? (event) => event.preventDefault() : onClick}
      className={buttonClass({ look, className })}
    >
      {busy && <LoaderCircle className="animate-spin" />}
      {children}
    </button>
  );
}

export function ButtonLink<Path extends string>({
  href,
  children,
  ...look
}: Look & { href: Route<Path>; children: ReactNode }): ReactNode {
  return (
    <Link href={href} className={buttonClass(look)}>
      {children}
    </Link>
  );
}
