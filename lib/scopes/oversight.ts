import { models } from "../generated/models";
import { defineResource } from "../access/define";

export const auditScopes = defineResource("audit", {
  label: "Audit log",
  model: models.AuditEntry,
  readOnly: true,
  scopes: { "read:audit": { label: "Read the audit log", description: "See who changed what, and when." } },
});

export const accessScopes = defineResource("access", {
  label: "Access explorer",
  scopes: {
    "explain:access": {
      label: "Explain access",
      description: "Ask why a member may or may not do something, and view as a role.",
    },
  },
});
