import { scenario as base, type Who } from "./scenario";

/** `scenario`, with `keyOf`: a new API key of this member of Acme. */
export const scenario = base.extend<{
  keyOf: (who: Who, scopes: string[]) => Promise<{ id: string; key: string }>;
}>({
  keyOf: ({ as, acme }, use) =>
    use(async (who, scopes) => {
      const { id, secret } = await as(who).apiKey.create({ orgId: acme.id, name: "Robot", scopes });
      return { id, key: secret };
    }),
});
