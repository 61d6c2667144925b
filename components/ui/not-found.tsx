import { FileQuestion } from "lucide-react";
import type { ReactNode } from "react";
import { ButtonLink } from "./button";
import { Notice } from "./layout";

export function NotFound(): ReactNode {
  return (
    <Notice
      asPage
      icon={FileQuestion}
      title="Page not found"
      description="It does not exist, or it is not one that you can see."
    >
      <ButtonLink href="/home">Go home</ButtonLink>
    </Notice>
  );
}
