import pg from "pg";

export async function sql(connectionString: string, text: string, values?: unknown[]) {
  const client = new pg.Client({ connectionString }).on("error", () => undefined);
  await client.connect();
  return (await client.query(text, values).finally(() => client.end())).rows;
}
