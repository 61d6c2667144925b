import { Access, nobody } from "./access";
import { catalogue, type AppAccess } from "./scopes";

/** What someone who is signed out may do in an organization. */
export function visitorAccess(orgId: string): AppAccess {
  return new Access(catalogue, { orgId, me: nobody, scopes: catalogue.scopesOf("visitor") });
}
