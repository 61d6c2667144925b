import type { Route } from "next";
import type { ReactNode } from "react";
import { ButtonLink } from "../ui/button";
import { PageHeader } from "../ui/layout";

export function DeadLink({ again }: { again: Route }): ReactNode {
  return (
    <>
      <PageHeader title="This link no longer works" description="It has been used, or it has expired." />
      <div className="flex gap-2">
        <ButtonLink look="primary" href={again}>
          Get a new link
        </ButtonLink>
        <ButtonLink href="/sign-in">Sign in</ButtonLink>
      </div>
    </>
  );
}
