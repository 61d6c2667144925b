import { cookiesOf, httpMutation } from "./http";
import { scenario as base } from "./scenario";
import type { Person } from "./world";

/** `scenario`, with `viewing`: this member of Acme while they view as a role. */
export const scenario = base.extend<{
  viewing: (who: Person, roleId: string) => Promise<{ cookie: string; view: string }>;
}>({
  viewing: ({ acme }, use) =>
    use(async ({ cookie }, roleId) => {
      const view = cookiesOf(
        (await httpMutation("access.viewAs", { orgId: acme.id, roleId }, { cookie })).headers,
      )[0]!;
      return { cookie: `${cookie}; ${view}`, view };
    }),
});
