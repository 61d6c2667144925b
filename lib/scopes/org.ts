import { defineResource } from "../access/define";

export const orgScopes = defineResource("org", {
  label: "Organization",
  scopes: {
    "update:org": {
      label: "Change settings",
      description: "Rename the organization and change its address.",
    },
    "delete:org": {
      label: "Delete the organization",
      description: "Delete the organization and everything in it.",
      roles: ["owner"],
    },
  },
});
