import { expect, test } from "vitest";
import { defineResource } from "@/lib/access";
import { idsOf, models, policy, raw, scope, store } from "./harness";

const rooms = defineResource("room", {
  model: models.Room,
  scopes: {
    "read:room": scope(),
    "read:room:guest": scope({ when: { name: { in: ["kitchen", "office", "bathroom"] } } }),
    "read:room:wet": scope({ when: { name: { in: ["kitchen", "basement", "bathroom", "laundry"] } } }),
  },
});
const { as } = policy([rooms], {
  neighbor: { scopes: ["read:room:guest"] },
  plumber: { scopes: ["read:room:wet"] },
  owner: { scopes: ["read:room"] },
});
const house = ["basement", "bathroom", "bedroom", "kitchen", "laundry", "office"];

test.for([
  [["neighbor"], ["bathroom", "kitchen", "office"]],
  [["plumber"], ["basement", "bathroom", "kitchen", "laundry"]],
  [["owner"], house],
  [["neighbor", "plumber"], house.filter((name) => name !== "bedroom")],
  [["plumber", "neighbor"], house.filter((name) => name !== "bedroom")],
])("%j may enter %j", async ([roles, expected]) => {
  await store("room", Object.fromEntries(house.map((name) => [name, { name }])));
  const { access, db } = as(roles!);
  expect(house.filter((name) => access.can("read:room", { name }))).toEqual(expected);
  expect(idsOf(await raw.room.findMany({ where: access.where("read:room") }))).toEqual(expected);
  expect(idsOf(await db.room.findMany())).toEqual(expected);
});
