// Not at the root, where every public page would load it, and the catalogue of scopes with it.
export { NotAMember as default } from "@/components/access/refusals";
