-- What the Prisma schema cannot say: checks, row-level security, and the versions behind the session cache.
-- Nothing here names a database role. The tenant role and its grants are made at start, in
-- server/db/tenant-role.ts, so that a dump restores under any login.

ALTER TABLE "User" ADD CONSTRAINT "User_email_normal" CHECK ("email" = btrim("email") AND "email" !~ '[A-Z]');
ALTER TABLE "Invitation" ADD CONSTRAINT "Invitation_email_normal" CHECK ("email" = btrim("email") AND "email" !~ '[A-Z]');
ALTER TABLE "Organization" ADD CONSTRAINT "Organization_slug_form" CHECK ("slug" ~ '^[a-z0-9]+(-[a-z0-9]+)*$');
ALTER TABLE "EmailToken" ADD CONSTRAINT "EmailToken_one_purpose" CHECK (num_nonnulls("signUpId", "invitationId") = 1);
ALTER TABLE "RoleInheritance" ADD CONSTRAINT "RoleInheritance_not_itself" CHECK ("roleId" <> "parentId");
ALTER TABLE "RoleLimit" ADD CONSTRAINT "RoleLimit_not_negative" CHECK ("perMonth" >= 0);

-- Row-level security. With no tenant set, the setting is null or empty, and no row matches.

CREATE FUNCTION scopekit_tenant_table(tenant_table regclass) RETURNS void LANGUAGE plpgsql AS $$
BEGIN
  EXECUTE format('ALTER TABLE %s ENABLE ROW LEVEL SECURITY', tenant_table);
  EXECUTE format(
    $policy$CREATE POLICY tenant ON %s USING ("orgId" = nullif(current_setting('scopekit.org_id', true), ''))$policy$,
    tenant_table
  );
END $$;

SELECT scopekit_tenant_table('"Membership"');
SELECT scopekit_tenant_table('"MembershipRole"');
SELECT scopekit_tenant_table('"Role"');
SELECT scopekit_tenant_table('"RoleScope"');
SELECT scopekit_tenant_table('"RoleLimit"');
SELECT scopekit_tenant_table('"RoleInheritance"');
SELECT scopekit_tenant_table('"Usage"');
SELECT scopekit_tenant_table('"Team"');
SELECT scopekit_tenant_table('"TeamMember"');
SELECT scopekit_tenant_table('"Invitation"');
SELECT scopekit_tenant_table('"InvitationRole"');
SELECT scopekit_tenant_table('"Post"');

ALTER TABLE "Organization" ENABLE ROW LEVEL SECURITY;
CREATE POLICY tenant ON "Organization" USING ("id" = nullif(current_setting('scopekit.org_id', true), ''));

ALTER TABLE "User" ENABLE ROW LEVEL SECURITY;
CREATE POLICY tenant ON "User" USING (
  EXISTS (
    SELECT FROM "Membership"
    WHERE "userId" = "User"."id" AND "orgId" = nullif(current_setting('scopekit.org_id', true), '')
  )
);

-- Access versions. Triggers keep them, so that no code can change access and forget the caches.
-- They are random, not counted: a restored backup cannot repeat a version that a cache still holds.

CREATE FUNCTION scopekit_renew_own_version() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  NEW."accessVersion" := gen_random_uuid();
  RETURN NEW;
END $$;

CREATE FUNCTION scopekit_renew_org_version() RETURNS trigger LANGUAGE plpgsql SECURITY DEFINER AS $$
BEGIN
  UPDATE "Organization" SET "accessVersion" = gen_random_uuid() WHERE "id" IN (OLD."orgId", NEW."orgId");
  RETURN NULL;
END $$;

CREATE FUNCTION scopekit_renew_user_version() RETURNS trigger LANGUAGE plpgsql SECURITY DEFINER AS $$
BEGIN
  IF TG_TABLE_NAME <> 'Membership' THEN
    UPDATE "User" SET "accessVersion" = gen_random_uuid()
    WHERE "id" IN (SELECT "userId" FROM "Membership" WHERE "id" IN (OLD."membershipId", NEW."membershipId"));
  -- A deleted organization has no version, which ends its memberships without locking every member.
  ELSIF EXISTS (SELECT FROM "Organization" WHERE "id" IN (OLD."orgId", NEW."orgId")) THEN
    UPDATE "User" SET "accessVersion" = gen_random_uuid() WHERE "id" IN (OLD."userId", NEW."userId");
  END IF;
  RETURN NULL;
END $$;

CREATE TRIGGER renew_version BEFORE UPDATE ON "User" FOR EACH ROW EXECUTE FUNCTION scopekit_renew_own_version();
CREATE TRIGGER renew_version BEFORE UPDATE ON "Organization" FOR EACH ROW EXECUTE FUNCTION scopekit_renew_own_version();

CREATE TRIGGER renew_version AFTER INSERT OR UPDATE OR DELETE ON "Role" FOR EACH ROW EXECUTE FUNCTION scopekit_renew_org_version();
CREATE TRIGGER renew_version AFTER INSERT OR UPDATE OR DELETE ON "RoleScope" FOR EACH ROW EXECUTE FUNCTION scopekit_renew_org_version();
CREATE TRIGGER renew_version AFTER INSERT OR UPDATE OR DELETE ON "RoleLimit" FOR EACH ROW EXECUTE FUNCTION scopekit_renew_org_version();
CREATE TRIGGER renew_version AFTER INSERT OR UPDATE OR DELETE ON "RoleInheritance" FOR EACH ROW EXECUTE FUNCTION scopekit_renew_org_version();

CREATE TRIGGER renew_version AFTER INSERT OR UPDATE OF "id", "orgId", "userId" OR DELETE ON "Membership" FOR EACH ROW EXECUTE FUNCTION scopekit_renew_user_version();
CREATE TRIGGER renew_version AFTER INSERT OR UPDATE OR DELETE ON "MembershipRole" FOR EACH ROW EXECUTE FUNCTION scopekit_renew_user_version();
CREATE TRIGGER renew_version AFTER INSERT OR UPDATE OR DELETE ON "TeamMember" FOR EACH ROW EXECUTE FUNCTION scopekit_renew_user_version();

-- The tenant role cannot reach the queue's schema: this is its one way to add a job.
CREATE FUNCTION scopekit_enqueue(task text, payload json) RETURNS void LANGUAGE plpgsql SECURITY DEFINER AS $$
BEGIN
  PERFORM graphile_worker.add_job(task, payload);
END $$;
REVOKE ALL ON FUNCTION scopekit_enqueue FROM PUBLIC;

-- With pg_temp last, a temporary table cannot stand in for a real one inside a SECURITY DEFINER function.
DO $$
DECLARE
  definer text;
BEGIN
  FOREACH definer IN ARRAY ARRAY['scopekit_renew_org_version', 'scopekit_renew_user_version', 'scopekit_enqueue'] LOOP
    EXECUTE format('ALTER FUNCTION %I SET search_path = %I, pg_temp', definer, current_schema());
  END LOOP;
END $$;
