import fs from 'node:fs/promises';
import postgres from 'postgres';

export default async function stopPostgres() {
  if (globalThis.embeddedServer) {
    await globalThis.embeddedServer.release();
  } else {
    const sql = postgres(process.env.TEST_SERVER_URL);
    const ours = await sql`select datname from pg_database where starts_with(datname, ${process.env.TEST_PREFIX})`;
    for (const { datname } of ours) await sql`drop database ${sql(datname)} with (force)`;
    await sql.end();
  }
  await fs.rm(process.env.TEST_FOLDER, { recursive: true, force: true });
}
