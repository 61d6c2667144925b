export { Can } from "./can";
export { useAccess } from "./use-access";
