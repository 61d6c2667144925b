import { models } from "../generated/models";
import { defineResource } from "../access/define";

export const apiKeyScopes = defineResource("api-key", {
  label: "API keys",
  model: models.ApiKey,
  readOnly: true,
  scopes: {
    "read:api-key": {
      label: "See API keys",
      description: "See the organization's keys, without their secrets.",
      except: ["secretHash"],
    },
    "create:api-key": { label: "Create API keys", description: "Make keys that do no more than oneself." },
    "delete:api-key": { label: "Revoke API keys", description: "Stop a key from working." },
  },
});
