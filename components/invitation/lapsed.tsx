import type { ReactNode } from "react";
import { Badge } from "../ui/badge";

/** For an invitation, link or domain whose maker can no longer give its role. */
export function Lapsed({ standing }: { standing: boolean }): ReactNode {
  return !standing && <Badge tone="notice">Maker lost the right</Badge>;
}
