/** What people call this app: in its pages, its mail and their authenticator. */
export const appName = "Scopekit";
