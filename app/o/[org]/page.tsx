import { redirect } from "next/navigation";
import { entriesFor } from "@/components/shell/navigation";
import { requirePage } from "@/server/pages";

export default async function OrgHome({ params }: PageProps<"/o/[org]">): Promise<never> {
  const { org, access } = await requirePage((await params).org);
  redirect(entriesFor(access, org.slug)[0]?.href ?? "/welcome");
}
