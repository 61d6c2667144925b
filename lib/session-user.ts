import type { ColumnsOf } from "./access/model";
import type { UserModel } from "./generated/models";

/** The columns of User that the session carries. Add one here, and both server and browser have it, typed. */
export const sessionUserFields = { id: true, email: true, name: true } as const;

type AsJson<Value> = Value extends Date ? string : Value;

export type SessionUser = {
  readonly [Field in keyof typeof sessionUserFields]: AsJson<ColumnsOf<UserModel>[Field]>;
};
