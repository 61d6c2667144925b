import { testNoEscalation } from "../support/escalation";

testNoEscalation({
  wide: "read:post",
  narrow: ["read:post:team", "update:post:team"],
  limited: "create:post",
  others: ["read:post:own", "delete:post"],
});
