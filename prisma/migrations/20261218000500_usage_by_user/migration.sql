-- Usage outlives a membership, so that leaving and joining again does not start the month afresh.
ALTER TABLE "Usage" DROP CONSTRAINT "Usage_orgId_membershipId_fkey";
UPDATE "Usage" SET "membershipId" = "Membership"."userId" FROM "Membership" WHERE "Membership"."id" = "membershipId";
ALTER TABLE "Usage" RENAME COLUMN "membershipId" TO "userId";
ALTER TABLE "Usage" ADD CONSTRAINT "Usage_orgId_fkey" FOREIGN KEY ("orgId") REFERENCES "Organization"("id") ON DELETE CASCADE ON UPDATE CASCADE;
ALTER TABLE "Usage" ADD CONSTRAINT "Usage_userId_fkey" FOREIGN KEY ("userId") REFERENCES "User"("id") ON DELETE CASCADE ON UPDATE CASCADE;
CREATE INDEX "Usage_userId_idx" ON "Usage"("userId");
