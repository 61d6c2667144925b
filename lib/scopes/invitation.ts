import { defineResource } from "../access/define";
import { models } from "../generated/models";

export const invitationScopes = defineResource("invitation", {
  label: "Invitations",
  model: models.Invitation,
  readOnly: true,
  companions: [
    { model: models.InvitationRole },
    {
      model: models.JoinLink,
      fields: ["id", "orgId", "roleId", "makerId", "maxUses", "uses", "expiresAt", "createdAt"],
    },
    { model: models.JoinDomain },
  ],
  scopes: {
    "read:invitation": {
      label: "See invitations",
      description: "See open invitations, join links and email domains.",
    },
    "create:invitation": {
      label: "Invite people",
      description: "Let people in by mail, link or domain, with roles that one holds oneself.",
    },
    "delete:invitation": {
      label: "Revoke invitations",
      description: "Withdraw an invitation, a join link or an email domain.",
    },
  },
});
