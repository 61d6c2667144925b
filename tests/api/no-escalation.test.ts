import { testNoEscalation } from "../support/escalation";

testNoEscalation({
  wide: "read:audit",
  narrow: ["read:invitation", "delete:invitation"],
  limited: "create:team",
  others: ["read:api-key", "delete:team"],
});
