export { auditCsv as GET } from "@/server/export/exports";
export { preflight as OPTIONS } from "@/server/http";
