import { defineResource } from "../access/define";
import { models } from "../generated/models";

export const roleScopes = defineResource("role", {
  label: "Roles",
  model: models.Role,
  readOnly: true,
  scopes: {
    "read:role": {
      label: "See roles",
      description: "See the roles and what each allows.",
      roles: ["viewer"],
    },
    "create:role": { label: "Create roles", description: "Make roles out of scopes that one holds oneself." },
    "update:role": {
      label: "Edit roles",
      description: "Change custom roles that hold no more than oneself.",
    },
    "delete:role": {
      label: "Delete roles",
      description: "Delete custom roles that hold no more than oneself.",
    },
  },
});
