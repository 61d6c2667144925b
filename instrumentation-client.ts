// zod tries `new Function` unless told not to, and the browser reports that as a violation of the policy.
// `z.config()` writes to this object too, but importing it would put zod on every page.
const shared = globalThis as { __zod_globalConfig?: { jitless?: boolean } };
(shared.__zod_globalConfig ??= {}).jitless = true;

export {};
