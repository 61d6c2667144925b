import { defineResource } from "../access/define";
import { models } from "../generated/models";

export const invitationScopes = defineResource("invitation", {
  model: models.Invitation,
  readOnly: true,
  companions: [{ model: models.InvitationRole }],
  scopes: {
    "read:invitation": {
      label: "See invitations",
      description: "See who has been invited and has not yet joined.",
    },
    "create:invitation": {
      label: "Invite people",
      description: "Invite people, with roles that one holds oneself.",
    },
    "delete:invitation": {
      label: "Revoke invitations",
      description: "Withdraw an invitation before it is used.",
    },
  },
});
