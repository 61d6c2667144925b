import { entriesFor } from "@/components/shell/navigation";
import { accessOf } from "@/lib/access";
import { sessionOf } from "../../support/browser-session";

/** Where an organization opens for a built-in role. It depends on which resources the app has. */
export const homeOf = (slug: string | undefined, role = "owner") =>
  entriesFor(accessOf(sessionOf(role), "acme")!, slug!)[0]!.href;
