import { beforeEach, expect, test } from "vitest";
import { defineResource, me } from "@/lib/access";
import { outcomeOf } from "../support/scenario";
import { idsOf, models, orgId, policy, raw, scope, store } from "./harness";

const employees = defineResource("employee", {
  model: models.Employee,
  scopes: {
    "read:employee": scope(),
    "create:employee": scope(),
    "update:employee": scope(),
    "delete:employee": scope(),
    "read:employee:self": scope({ when: { userId: me.id } }),
    "update:employee:self": scope({
      when: { userId: me.id },
      fields: ["address", "phone", "emergencyContact"],
    }),
  },
});
const customers = defineResource("customer", {
  model: models.Customer,
  scopes: {
    "read:customer": scope(),
    "create:customer": scope(),
    "update:customer": scope(),
    "delete:customer": scope(),
    "create:customer:own": scope({ when: { repId: me.id } }),
    "read:customer:own": scope({ when: { repId: me.id } }),
    "read:customer:summary": scope({ fields: ["companyName", "repId", "opportunity"] }),
    "update:customer:contact": scope({
      when: { repId: me.id },
      fields: ["contactName", "contactEmail", "contactPhone"],
    }),
  },
});
const { as } = policy([employees, customers], {
  hr: { scopes: ["read:employee", "create:employee", "update:employee", "delete:employee"] },
  sales: {
    scopes: [
      "read:employee:self",
      "update:employee:self",
      "create:customer:own",
      "read:customer:own",
      "read:customer:summary",
      "update:customer:contact",
    ],
  },
});
const [hr, sales] = [as("hr", { id: "hr" }).db, as("sales").db];
type Db = typeof hr;

beforeEach(async () => {
  await store("employee", { self: { userId: "me", salary: 1 }, other: { userId: "other", salary: 2 } });
  await store("customer", {
    mine: { companyName: "Mine", repId: "me", contactName: "Known", revenue: 10 },
    theirs: { companyName: "Theirs", repId: "other", contactName: "Hidden", revenue: 99 },
  });
});

// prettier-ignore
test.for<[string, string, string, (db: Db) => Promise<unknown>]>([
  ["read another employee",      "OK",        "NOT_FOUND", (db) => db.employee.findUniqueOrThrow({ where: { id: "other" } })],
  ["hire",                       "OK",        "FORBIDDEN", (db) => db.employee.create({ data: { userId: "new", salary: 3 } })],
  ["change sales' contact data", "OK",        "OK",        (db) => db.employee.update({ where: { id: "self" }, data: { address: "a", phone: "p", emergencyContact: "e" } })],
  ["change sales' salary",       "OK",        "FORBIDDEN", (db) => db.employee.update({ where: { id: "self" }, data: { salary: 9 } })],
  ["change another's phone",     "OK",        "NOT_FOUND", (db) => db.employee.update({ where: { id: "other" }, data: { phone: "p" } })],
  ["dismiss",                    "OK",        "FORBIDDEN", (db) => db.employee.delete({ where: { id: "other" } })],
  ["list customers",             "FORBIDDEN", "OK",        (db) => db.customer.findMany()],
  ["add a customer of sales'",   "FORBIDDEN", "OK",        (db) => db.customer.create({ data: { companyName: "New", repId: "me" } })],
  ["add another rep's customer", "FORBIDDEN", "FORBIDDEN", (db) => db.customer.create({ data: { companyName: "Bad", repId: "other" } })],
  ["add nobody's customer",      "FORBIDDEN", "FORBIDDEN", (db) => db.customer.create({ data: { companyName: "Bad" } })],
  ["change an own contact",      "FORBIDDEN", "OK",        (db) => db.customer.update({ where: { id: "mine" }, data: { contactName: "n", contactEmail: "e", contactPhone: "p" } })],
  ["change own revenue",         "FORBIDDEN", "FORBIDDEN", (db) => db.customer.update({ where: { id: "mine" }, data: { revenue: 1 } })],
  ["change another's contact",   "FORBIDDEN", "FORBIDDEN", (db) => db.customer.update({ where: { id: "theirs" }, data: { contactName: "n" } })],
  ["delete a customer",          "FORBIDDEN", "FORBIDDEN", (db) => db.customer.delete({ where: { id: "mine" } })],
])("%s: HR gets %s, and sales %s", async ([, forHr, forSales, act]) => {
  expect([await outcomeOf(act(sales)), await outcomeOf(act(hr))]).toEqual([forSales, forHr]);
  expect(await raw.customer.count({ where: { companyName: "Bad" } })).toBe(0);
});

test("one list holds customers of both shapes", async () => {
  expect(idsOf(await sales.employee.findMany())).toEqual(["self"]);
  expect(await sales.customer.findMany({ orderBy: { companyName: "asc" } })).toStrictEqual([
    await raw.customer.findFirst({ where: { id: "mine" } }),
    { id: "theirs", orgId, companyName: "Theirs", repId: "other", opportunity: false },
  ]);
  expect(await sales.customer.findMany({ select: { revenue: true }, orderBy: { id: "asc" } })).toStrictEqual([
    { revenue: 10 },
    {},
  ]);
});

test("a filter on a field sees only the rows that show it", async () => {
  const find = async (where) => idsOf(await sales.customer.findMany({ where }));
  expect(await find({ revenue: { gt: 0 } })).toEqual(["mine"]);
  expect(await find({ OR: [{ contactName: "Hidden" }, { companyName: "Mine" }] })).toEqual(["mine"]);
  expect(await find({ NOT: { revenue: 99 } })).toEqual(await find({ NOT: { revenue: 98 } }));
});

test("sorting and totals work once the filter leaves only rows that show the field", async () => {
  const total = (where: object) => sales.customer.aggregate({ where, _sum: { revenue: true } });
  expect(await total({ repId: "me" })).toEqual({ _sum: { revenue: 10 } });
  expect(await outcomeOf(total({}))).toBe("FORBIDDEN");
  expect(
    await sales.customer.findMany({
      where: { repId: "me" },
      orderBy: { revenue: "desc" },
      cursor: { id: "theirs" },
    }),
  ).toEqual([]);
  expect(await sales.customer.count({ select: { _all: true, revenue: false as never } })).toEqual({
    _all: 2,
  });
});
