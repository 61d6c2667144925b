import type { Catalogue } from "./catalogue";
import { permissionOf, type Limits } from "./roles";

export interface Rights {
  readonly scopes: readonly string[];
  readonly limits: Limits;
  readonly roleKeys: readonly string[];
  readonly teamIds: readonly string[];
}

/**
 * What `holder` lacks to hand out `wanted`, or to change someone who has it; empty when nothing is
 * missing. Every path that gives or takes access asks this one function.
 */
export function missingToGrant(catalogue: Catalogue, holder: Rights, wanted: Rights): string[] {
  const missing: string[] = [];
  // Scopes alone do not make an Owner: the role also gains whatever the catalogue gains later.
  if (wanted.roleKeys.includes("owner") && !holder.roleKeys.includes("owner")) return ["the role Owner"];

  for (const scope of wanted.scopes) {
    const permission = permissionOf(scope);
    const holdsPlain = holder.scopes.includes(permission);
    const outsideTeams = wanted.teamIds.some((id) => !holder.teamIds.includes(id));
    if (!holdsPlain && !holder.scopes.includes(scope)) {
      missing.push(catalogue.nameOf(scope));
    } else if (!holdsPlain && outsideTeams && catalogue.rules.get(scope)?.teamBound) {
      missing.push(`${catalogue.nameOf(scope)} in every team concerned`);
    } else if ((wanted.limits[permission] ?? Infinity) > (holder.limits[permission] ?? Infinity)) {
      missing.push(`a monthly limit as high on ${catalogue.nameOf(permission)}`);
    }
  }
  return [...new Set(missing)];
}
