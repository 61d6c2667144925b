"use client";

import { CircleAlert } from "lucide-react";
import type { ReactNode } from "react";
import { useOutage } from "@/components/shell/use-outage";
import { Button } from "@/components/ui/button";
import { Notice, Plain } from "@/components/ui/layout";
import { appName } from "@/lib/app";

export default function ErrorPage({ error }: { error: { digest?: string } }): ReactNode {
  const reference = error.digest ? ` If it happens again, quote the reference ${error.digest}.` : "";
  const [title, description] = useOutage()
    ? ["Temporarily unavailable", "This page will load by itself when the service is back."]
    : ["Something went wrong", `This page could not be shown.${reference}`];
  return (
    <Plain>
      <title>{`${title} · ${appName}`}</title>
      <Notice asPage icon={CircleAlert} title={title} description={description}>
        <Button onClick={() => window.location.reload()}>Try again</Button>
      </Notice>
    </Plain>
  );
}
