import { defineResource } from "../access/define";

export const auditScopes = defineResource("audit", {
  scopes: { "read:audit": { label: "Read the audit log", description: "See who changed what, and when." } },
});

export const accessScopes = defineResource("access", {
  scopes: {
    "explain:access": {
      label: "Explain access",
      description: "Ask why a member may or may not do something.",
    },
  },
});
