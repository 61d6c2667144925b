"use client";

import { CircleAlert } from "lucide-react";
import type { ReactNode } from "react";
import { Button } from "@/components/ui/button";
import { Notice, Plain } from "@/components/ui/layout";
import { appName } from "@/lib/app";

export default function ErrorPage({ error }: { error: { digest?: string } }): ReactNode {
  const reference = error.digest ? ` If it happens again, quote the reference ${error.digest}.` : "";
  return (
    <Plain>
      <title>{`Something went wrong · ${appName}`}</title>
      <Notice
        asPage
        icon={CircleAlert}
        title="Something went wrong"
        description={`This page could not be shown.${reference}`}
      >
        <Button onClick={() => window.location.reload()}>Try again</Button>
      </Notice>
    </Plain>
  );
}
