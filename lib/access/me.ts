import { isPlainObject } from "./model";

/** Who is asking. A visitor and the system caller have no id and no address. */
export interface Me {
  readonly id: string | null;
  readonly email: string | null;
  readonly teamIds: readonly string[];
}

export const nobody: Me = { id: null, email: null, teamIds: [] };

export interface MeRef<Key extends keyof Me = keyof Me> {
  readonly $me: Key;
}

/** Stands for the caller in a condition or a stamp: `{ authorId: me.id }`. */
export const me: { readonly [Key in keyof Me]: MeRef<Key> } = {
  id: { $me: "id" },
  email: { $me: "email" },
  teamIds: { $me: "teamIds" },
};

export function isMeRef(value: unknown): value is MeRef {
  return isPlainObject(value) && "$me" in value;
}

export function resolveOperand(value: unknown, caller: Me): unknown {
  return isMeRef(value) ? caller[value.$me] : value;
}
