-- CreateTable
CREATE TABLE "BlogVersion" (
    "blogId" TEXT NOT NULL,
    "stamp" UUID NOT NULL DEFAULT gen_random_uuid(),

    CONSTRAINT "BlogVersion_pkey" PRIMARY KEY ("blogId","stamp")
);

-- CreateIndex
CREATE INDEX "Post_blog_idx" ON "Post"("orgId", "publishedAt" DESC NULLS LAST, "id" DESC, "status", "visibility");

-- A blog's version is the set of its stamps. Each write of posts adds a random one, so no set comes twice,
-- and clears away those that nobody else is clearing. It never waits: with one row to update, or a foreign
-- key to check, writers would queue behind each other and could deadlock with a change of the organization.
-- Drafts count too, because only the visitor's rule knows what is public.

CREATE FUNCTION scopekit_renew_blog_version() RETURNS trigger LANGUAGE plpgsql SECURITY DEFINER AS $$
DECLARE
  blogs text[];
BEGIN
  IF TG_TABLE_NAME = 'Organization' THEN
    blogs := ARRAY[OLD."id"];
  ELSIF TG_OP = 'TRUNCATE' THEN
    blogs := ARRAY(SELECT "id" FROM "Organization");
  ELSIF TG_OP = 'INSERT' THEN
    blogs := ARRAY(SELECT DISTINCT "orgId" FROM new_posts);
  ELSIF TG_OP = 'DELETE' THEN
    blogs := ARRAY(SELECT DISTINCT "orgId" FROM old_posts);
  ELSE
    blogs := ARRAY(SELECT "orgId" FROM old_posts UNION SELECT "orgId" FROM new_posts);
  END IF;
  DELETE FROM "BlogVersion"
  WHERE ctid = ANY (ARRAY(SELECT ctid FROM "BlogVersion" WHERE "blogId" = ANY (blogs) FOR UPDATE SKIP LOCKED));
  INSERT INTO "BlogVersion" ("blogId") SELECT "id" FROM "Organization" WHERE "id" = ANY (blogs);
  RETURN NULL;
END $$;

DO $$
BEGIN
  EXECUTE format('ALTER FUNCTION scopekit_renew_blog_version SET search_path = %I, pg_temp', current_schema());
END $$;

CREATE TRIGGER renew_blog_on_insert AFTER INSERT ON "Post" REFERENCING NEW TABLE AS new_posts FOR EACH STATEMENT EXECUTE FUNCTION scopekit_renew_blog_version();
CREATE TRIGGER renew_blog_on_update AFTER UPDATE ON "Post" REFERENCING OLD TABLE AS old_posts NEW TABLE AS new_posts FOR EACH STATEMENT EXECUTE FUNCTION scopekit_renew_blog_version();
CREATE TRIGGER renew_blog_on_delete AFTER DELETE ON "Post" REFERENCING OLD TABLE AS old_posts FOR EACH STATEMENT EXECUTE FUNCTION scopekit_renew_blog_version();
CREATE TRIGGER renew_blog_on_truncate AFTER TRUNCATE ON "Post" FOR EACH STATEMENT EXECUTE FUNCTION scopekit_renew_blog_version();
CREATE TRIGGER clear_blog_version AFTER DELETE ON "Organization" FOR EACH ROW EXECUTE FUNCTION scopekit_renew_blog_version();

INSERT INTO "BlogVersion" ("blogId") SELECT DISTINCT "orgId" FROM "Post";
