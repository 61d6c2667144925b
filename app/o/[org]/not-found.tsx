export { NotFound as default } from "@/components/ui/not-found";

export const metadata = { title: "Page not found" };
