import { ChevronLeft, type LucideIcon } from "lucide-react";
import type { Route } from "next";
import Link from "next/link";
import type { ReactNode } from "react";
import { Logo } from "./logo";

interface Heading {
  title: string;
  description?: ReactNode;
  children?: ReactNode;
}

export function PageHeader({ title, description, children }: Heading): ReactNode {
  return (
    <header className="mb-6 flex flex-wrap items-start gap-x-3 gap-y-1">
      <h1 className="flex-auto text-xl leading-8 font-semibold tracking-tight wrap-anywhere">{title}</h1>
      {description && <div className="order-last w-full wrap-anywhere text-muted">{description}</div>}
      <div className="flex flex-wrap gap-2 empty:hidden">{children}</div>
    </header>
  );
}

export function BackLink<Path extends string>({
  href,
  children,
}: {
  href: Route<Path>;
  children: ReactNode;
}): ReactNode {
  return (
    <Link
      href={href}
      className="mb-3 -ml-1 inline-flex items-center gap-0.5 rounded text-muted hover:text-ink"
    >
      <ChevronLeft className="size-4" />
      {children}
    </Link>
  );
}

export function Section({ title, description, children }: Heading): ReactNode {
  return (
    <section
      aria-label={title}
      className="grid gap-x-10 gap-y-4 border-t py-6 lg:grid-cols-[15rem_1fr] [nav+&]:border-0 [nav+&]:pt-0"
    >
      <div>
        <h2 className="font-semibold">{title}</h2>
        <p className="mt-1 text-muted">{description}</p>
      </div>
      <div className="min-w-0">{children}</div>
    </section>
  );
}

export function Rows({ label, children }: { label: string; children: ReactNode }): ReactNode {
  return (
    <ul aria-label={label} className="divide-y rounded-lg border">
      {children}
    </ul>
  );
}

export function Row({ children }: { children: ReactNode }): ReactNode {
  return (
    <li className="relative flex flex-wrap items-center gap-x-3 gap-y-2 px-4 py-2.5 has-[a[data-row]:hover]:bg-panel">
      {children}
    </li>
  );
}

/** A row's main text. With `href`, the whole row is that link. */
export function RowText<Path extends string>({
  title,
  detail,
  href,
}: {
  title: ReactNode;
  detail?: ReactNode;
  href?: Route<Path>;
}): ReactNode {
  return (
    <div className="min-w-0 flex-1 basis-44">
      <div className="line-clamp-2 font-medium wrap-anywhere">
        {href ? (
          <Link
            href={href}
            // Fetching ahead would load every row's record, for the title of its page.
            prefetch={false}
            data-row
            className="outline-none after:absolute after:inset-0 after:rounded-lg after:outline-accent-ink focus-visible:after:outline-2"
          >
            {title}
          </Link>
        ) : (
          title
        )}
      </div>
      <div className="line-clamp-2 text-[13px] wrap-anywhere text-muted">{detail}</div>
    </div>
  );
}

/** For an empty list, or with `asPage` for a page that has nothing else to show. */
export function Notice({
  icon: Icon,
  title,
  description,
  children,
  asPage,
}: Heading & { icon: LucideIcon; asPage?: boolean }): ReactNode {
  const Title = asPage ? "h1" : "h2";
  return (
    <div
      className={`grid justify-items-center px-4 text-center ${asPage ? "py-20" : "rounded-lg border border-dashed border-edge py-14"}`}
    >
      <span className="mb-4 grid size-10 place-items-center rounded-lg border bg-panel text-muted">
        <Icon className="size-5" />
      </span>
      <Title className={asPage ? "text-lg font-semibold" : "font-semibold"}>{title}</Title>
      <p className="mt-1 max-w-md wrap-anywhere text-muted">{description}</p>
      <div className="mt-5 flex gap-2 empty:hidden">{children}</div>
    </div>
  );
}

/** The frame of wide pages outside an organization. */
export function Plain({ children }: { children: ReactNode }): ReactNode {
  return (
    <div className="mx-auto max-w-3xl px-4">
      <header className="flex h-16 items-center">
        <Logo />
      </header>
      <main id="main" className="pt-2 pb-10 md:pt-6">
        {children}
      </main>
    </div>
  );
}

/** The frame of narrow pages outside an organization. */
export function Solo({ children }: { children: ReactNode }): ReactNode {
  return (
    <div className="mx-auto min-h-dvh max-w-sm px-4 pt-[9vh] pb-16">
      <header className="mb-8">
        <Logo />
      </header>
      <main id="main">{children}</main>
    </div>
  );
}
