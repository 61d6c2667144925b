import type { Access } from "../access/access";
import type { ActionIn, PermissionIn, ScopeIn } from "../access/catalogue";
import { defineCatalogue } from "../access/define";
import { apiKeyScopes } from "./api-key";
import { invitationScopes } from "./invitation";
import { memberScopes } from "./member";
import { orgScopes } from "./org";
import { accessScopes, auditScopes } from "./oversight";
import { postScopes } from "./post"; // example
import { roleScopes } from "./role";
import { teamScopes } from "./team";

export const catalogue = defineCatalogue([
  postScopes, // example
  orgScopes,
  memberScopes,
  invitationScopes,
  roleScopes,
  teamScopes,
  apiKeyScopes,
  auditScopes,
  accessScopes,
]);

export type AppResource = (typeof catalogue.resources)[number];
export type AppAccess = Access<Permission, Action>;

/** Any scope, variants included: what a role holds. */
export type Scope = ScopeIn<AppResource>;
/** An `action:resource`: what a guard asks for. */
export type Permission = PermissionIn<AppResource>;
/** A custom action with its resource, as in `unpublish:post`. */
export type Action = ActionIn<AppResource>;

/** The sentence of a refusal, the same from a procedure and on a page. */
export function missingScopeMessage(scope: string, orgName: string): string {
  const who = catalogue.rules.get(scope)?.roles.includes("owner") ? "an Owner" : "an admin";
  return `You need the scope ${catalogue.nameOf(scope)}. Ask ${who} of ${orgName}.`;
}
