export { NotAMember as default } from "@/components/access/refusals";
