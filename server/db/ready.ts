import { log } from "../log";
import { listMigrations, migrationsFolder } from "./migrate";
import { pool } from "./unrestricted";

/** Whether the database answers and has every migration that this build knows. */
export async function isDatabaseReady(): Promise<boolean> {
  try {
    const expected = await listMigrations(migrationsFolder);
    const { rows } = await pool().query<{ name: string }>(
      "SELECT migration_name AS name FROM _prisma_migrations WHERE finished_at IS NOT NULL AND rolled_back_at IS NULL",
    );
    return expected.every((name) => rows.some((row) => row.name === name));
  } catch (err) {
    log().warn({ err }, "the database is not ready");
    return false;
  }
}
