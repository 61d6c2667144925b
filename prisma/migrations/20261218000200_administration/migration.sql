-- AlterTable
ALTER TABLE "Invitation" ADD COLUMN     "importId" TEXT,
ADD COLUMN     "name" TEXT,
ADD COLUMN     "sentAt" TIMESTAMPTZ(3);

-- AlterTable
ALTER TABLE "Membership" ADD COLUMN     "searchText" TEXT NOT NULL DEFAULT '',
ADD COLUMN     "suspendedAt" TIMESTAMPTZ(3);

-- AlterTable
ALTER TABLE "Role" ADD COLUMN     "version" INTEGER NOT NULL DEFAULT 1;

-- CreateTable
CREATE TABLE "JoinLink" (
    "id" TEXT NOT NULL,
    "orgId" TEXT NOT NULL,
    "tokenHash" TEXT NOT NULL,
    "roleId" TEXT NOT NULL,
    "makerId" TEXT NOT NULL,
    "maxUses" INTEGER NOT NULL,
    "uses" INTEGER NOT NULL DEFAULT 0,
    "expiresAt" TIMESTAMPTZ(3) NOT NULL,
    "createdAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "JoinLink_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "JoinDomain" (
    "id" TEXT NOT NULL,
    "orgId" TEXT NOT NULL,
    "domain" TEXT NOT NULL,
    "roleId" TEXT NOT NULL,
    "makerId" TEXT NOT NULL,
    "createdAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "JoinDomain_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "Removal" (
    "orgId" TEXT NOT NULL,
    "userId" TEXT NOT NULL,
    "emailHash" TEXT NOT NULL,

    CONSTRAINT "Removal_pkey" PRIMARY KEY ("orgId","userId")
);

-- CreateTable
CREATE TABLE "ApiKey" (
    "id" TEXT NOT NULL,
    "orgId" TEXT NOT NULL,
    "holderId" TEXT NOT NULL,
    "name" TEXT NOT NULL,
    "secretHash" TEXT NOT NULL,
    "hint" TEXT NOT NULL,
    "scopes" TEXT[],
    "expiresAt" TIMESTAMPTZ(3),
    "lastUsedAt" TIMESTAMPTZ(3),
    "createdAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "ApiKey_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "AuditEntry" (
    "id" TEXT NOT NULL,
    "orgId" TEXT NOT NULL,
    "action" TEXT NOT NULL,
    "actorId" TEXT,
    "actorName" TEXT NOT NULL,
    "keyId" TEXT,
    "keyName" TEXT,
    "targetId" TEXT NOT NULL,
    "targetName" TEXT,
    "before" JSONB,
    "after" JSONB,
    "createdAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "AuditEntry_pkey" PRIMARY KEY ("id")
);

-- CreateIndex
CREATE UNIQUE INDEX "JoinLink_tokenHash_key" ON "JoinLink"("tokenHash");

-- CreateIndex
CREATE INDEX "JoinLink_orgId_makerId_idx" ON "JoinLink"("orgId", "makerId");

-- CreateIndex
CREATE INDEX "JoinDomain_orgId_makerId_idx" ON "JoinDomain"("orgId", "makerId");

-- CreateIndex
CREATE UNIQUE INDEX "JoinDomain_domain_orgId_key" ON "JoinDomain"("domain", "orgId");

-- CreateIndex
CREATE INDEX "Removal_orgId_emailHash_idx" ON "Removal"("orgId", "emailHash");

-- CreateIndex
CREATE UNIQUE INDEX "ApiKey_secretHash_key" ON "ApiKey"("secretHash");

-- CreateIndex
CREATE INDEX "ApiKey_orgId_holderId_idx" ON "ApiKey"("orgId", "holderId");

-- CreateIndex
CREATE UNIQUE INDEX "ApiKey_orgId_id_key" ON "ApiKey"("orgId", "id");

-- CreateIndex
CREATE INDEX "AuditEntry_orgId_action_id_idx" ON "AuditEntry"("orgId", "action", "id");

-- CreateIndex
CREATE INDEX "AuditEntry_orgId_actorId_id_idx" ON "AuditEntry"("orgId", "actorId", "id");

-- CreateIndex
CREATE INDEX "AuditEntry_orgId_targetId_id_idx" ON "AuditEntry"("orgId", "targetId", "id");

-- CreateIndex
CREATE UNIQUE INDEX "AuditEntry_orgId_id_key" ON "AuditEntry"("orgId", "id");

-- CreateIndex
CREATE INDEX "Invitation_orgId_importId_idx" ON "Invitation"("orgId", "importId");

-- AddForeignKey
ALTER TABLE "JoinLink" ADD CONSTRAINT "JoinLink_orgId_roleId_fkey" FOREIGN KEY ("orgId", "roleId") REFERENCES "Role"("orgId", "id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "JoinLink" ADD CONSTRAINT "JoinLink_orgId_makerId_fkey" FOREIGN KEY ("orgId", "makerId") REFERENCES "Membership"("orgId", "id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "JoinDomain" ADD CONSTRAINT "JoinDomain_orgId_roleId_fkey" FOREIGN KEY ("orgId", "roleId") REFERENCES "Role"("orgId", "id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "JoinDomain" ADD CONSTRAINT "JoinDomain_orgId_makerId_fkey" FOREIGN KEY ("orgId", "makerId") REFERENCES "Membership"("orgId", "id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Removal" ADD CONSTRAINT "Removal_orgId_fkey" FOREIGN KEY ("orgId") REFERENCES "Organization"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "ApiKey" ADD CONSTRAINT "ApiKey_orgId_holderId_fkey" FOREIGN KEY ("orgId", "holderId") REFERENCES "Membership"("orgId", "id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "AuditEntry" ADD CONSTRAINT "AuditEntry_orgId_fkey" FOREIGN KEY ("orgId") REFERENCES "Organization"("id") ON DELETE CASCADE ON UPDATE CASCADE;

SELECT scopekit_tenant_table('"JoinLink"');

SELECT scopekit_tenant_table('"JoinDomain"');

SELECT scopekit_tenant_table('"Removal"');

SELECT scopekit_tenant_table('"ApiKey"');

SELECT scopekit_tenant_table('"AuditEntry"');

ALTER TABLE "JoinLink" ADD CONSTRAINT "JoinLink_within_uses" CHECK ("uses" <= "maxUses");

CREATE TRIGGER renew_version_on_suspension AFTER UPDATE OF "suspendedAt" ON "Membership" FOR EACH ROW EXECUTE FUNCTION scopekit_renew_user_version();

-- Member search

CREATE FUNCTION scopekit_fill_search_text() RETURNS trigger LANGUAGE plpgsql SECURITY DEFINER AS $$
BEGIN
  IF TG_TABLE_NAME = 'Membership' THEN
    NEW."searchText" := coalesce((SELECT "name" || E'\n' || "email" FROM "User" WHERE "id" = NEW."userId"), '');
  ELSE
    UPDATE "Membership" SET "searchText" = NEW."name" || E'\n' || NEW."email" WHERE "userId" = NEW."id";
  END IF;
  RETURN NEW;
END $$;

CREATE TRIGGER fill_search_text BEFORE INSERT ON "Membership" FOR EACH ROW EXECUTE FUNCTION scopekit_fill_search_text();
CREATE TRIGGER fill_search_text AFTER UPDATE OF "name", "email" ON "User" FOR EACH ROW EXECUTE FUNCTION scopekit_fill_search_text();
UPDATE "Membership" SET "searchText" = "User"."name" || E'\n' || "User"."email" FROM "User" WHERE "User"."id" = "userId";

-- Jobs that come in thousands wait behind those that someone is waiting for.

CREATE FUNCTION scopekit_enqueue_bulk(task text, payloads json) RETURNS void LANGUAGE plpgsql SECURITY DEFINER AS $$
BEGIN
  PERFORM graphile_worker.add_jobs(ARRAY(
    SELECT (task, payload, NULL, NULL, NULL, NULL, 10, NULL)::graphile_worker.job_spec FROM json_array_elements(payloads) payload
  ));
END $$;
REVOKE ALL ON FUNCTION scopekit_enqueue_bulk FROM PUBLIC;

-- Live updates. Notifications reach only the app, which decides what each listener may hear of.

-- A row's short values, for the read rules to test. A notification holds at most 8,000 bytes.
CREATE FUNCTION scopekit_brief(whole jsonb, longest int) RETURNS jsonb LANGUAGE sql IMMUTABLE AS $$
  SELECT jsonb_object_agg(key, value) FROM jsonb_each(whole) WHERE octet_length(value::text) <= longest AND key NOT LIKE '%Hash'
$$;

CREATE FUNCTION scopekit_announce_row() RETURNS trigger LANGUAGE plpgsql AS $$
DECLARE
  was jsonb := to_jsonb(OLD);
  becomes jsonb := to_jsonb(NEW);
  changed text[] := ARRAY(SELECT key FROM jsonb_each(coalesce(becomes, was)) WHERE was -> key IS DISTINCT FROM becomes -> key);
  payload text;
  longest int;
BEGIN
  -- The trigger's arguments are columns whose changes nobody waits for.
  IF changed <@ coalesce(TG_ARGV, '{}') OR NOT EXISTS (SELECT FROM "Organization" WHERE "id" IN (OLD."orgId", NEW."orgId")) THEN
    RETURN NULL;
  END IF;
  FOREACH longest IN ARRAY ARRAY[1000, 70] LOOP
    payload := jsonb_build_object(
      'orgId', coalesce(NEW."orgId", OLD."orgId"), 'table', TG_TABLE_NAME, 'changed', changed,
      'rows', jsonb_build_array(scopekit_brief(was, longest), scopekit_brief(becomes, longest))
    );
    IF octet_length(payload) < 8000 THEN
      PERFORM pg_notify('scopekit', payload);
      EXIT;
    END IF;
  END LOOP;
  RETURN NULL;
END $$;

-- Its arguments are what the notification is about, and the column that says which one.
CREATE FUNCTION scopekit_announce_access() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  PERFORM pg_notify('scopekit', jsonb_build_object(TG_ARGV[0], to_jsonb(OLD) ->> TG_ARGV[1])::text);
  RETURN NULL;
END $$;

CREATE TRIGGER announce AFTER UPDATE OR DELETE ON "User" FOR EACH ROW EXECUTE FUNCTION scopekit_announce_access('userId', 'id');
CREATE TRIGGER announce AFTER DELETE ON "Session" FOR EACH ROW EXECUTE FUNCTION scopekit_announce_access('userId', 'userId');
CREATE TRIGGER announce AFTER UPDATE OR DELETE ON "Organization" FOR EACH ROW EXECUTE FUNCTION scopekit_announce_access('orgId', 'id');

CREATE OR REPLACE FUNCTION scopekit_tenant_table(tenant_table regclass) RETURNS void LANGUAGE plpgsql AS $$
BEGIN
  EXECUTE format('ALTER TABLE %s ENABLE ROW LEVEL SECURITY', tenant_table);
  EXECUTE format(
    $policy$CREATE POLICY tenant ON %s USING ("orgId" = nullif(current_setting('scopekit.org_id', true), ''))$policy$,
    tenant_table
  );
  EXECUTE format('CREATE TRIGGER announce AFTER INSERT OR UPDATE OR DELETE ON %s FOR EACH ROW EXECUTE FUNCTION scopekit_announce_row()', tenant_table);
END $$;

DO $$
DECLARE
  name text;
BEGIN
  FOREACH name IN ARRAY ARRAY['Membership', 'MembershipRole', 'Role', 'Team', 'TeamMember', 'Invitation', 'JoinLink', 'JoinDomain', 'ApiKey', 'AuditEntry', 'Post'] LOOP
    EXECUTE format(
      $trigger$CREATE TRIGGER announce AFTER INSERT OR UPDATE OR DELETE ON %I FOR EACH ROW EXECUTE FUNCTION scopekit_announce_row('visitedAt', 'sentAt')$trigger$,
      name
    );
  END LOOP;
  FOREACH name IN ARRAY ARRAY['scopekit_fill_search_text', 'scopekit_enqueue_bulk'] LOOP
    EXECUTE format('ALTER FUNCTION %I SET search_path = %I, pg_temp', name, current_schema());
  END LOOP;
END $$;
