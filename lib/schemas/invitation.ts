import { email, orgInput, roleIds } from "./common";

export const createInvitationInput = orgInput.extend({ email, roleIds });
