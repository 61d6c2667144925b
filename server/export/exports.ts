import { csvDownload } from "./download";

const json = (value: object | null): string | null => value && JSON.stringify(value);

export const auditCsv = csvDownload({
  name: "audit-log",
  list: (api, input) => api.audit.list(input),
  columns: {
    Time: (entry) => entry.createdAt,
    Action: (entry) => entry.action,
    Actor: (entry) => entry.actorName,
    "Actor id": (entry) => entry.actorId,
    Key: (entry) => entry.keyName,
    "Key id": (entry) => entry.keyId,
    Target: (entry) => entry.targetName,
    "Target id": (entry) => entry.targetId,
    Before: (entry) => json(entry.before),
    After: (entry) => json(entry.after),
  },
});

export const accessReviewCsv = csvDownload({
  name: "access-review",
  list: (api, input) => api.access.review(input),
  columns: {
    Name: (member) => member.name,
    Email: (member) => member.email,
    Status: (member) => (member.suspended ? "suspended" : "active"),
    Joined: (member) => member.createdAt,
    Roles: (member) => member.roles.join(", "),
    Teams: (member) => member.teams.join(", "),
    Scopes: (member) => member.scopes.join(", "),
    "Monthly limits": (member) =>
      Object.entries(member.limits)
        .map(([scope, uses]) => `${scope} ${uses}`)
        .join(", "),
    "API keys": (member) => member.keys.join(", "),
  },
});
