import fs from 'node:fs/promises';
import { PressgateError } from '../errors.js';
import { only, type Pool, type Sql } from './connect.js';

const FOLDER = new URL('./migrations/', import.meta.url);

/** Applies the migrations that the database lacks, all or none, and returns their names. Processes may race. */
export async function migrate(pool: Pool): Promise<string[]> {
  const known = (await fs.readdir(FOLDER)).filter((name) => name.endsWith('.sql')).sort();
  if ((await pending(pool, known)).length === 0) return [];

  return pool.begin(async (sql) => {
    await takeTurnToMigrate(sql);
    await sql`create table if not exists migrations (name text primary key, applied_at timestamptz not null default now())`;
    const names = await pending(sql, known);
    for (const name of names) {
      await sql.unsafe(await fs.readFile(new URL(name, FOLDER), 'utf8'));
      await sql`insert into migrations (name) values (${name})`;
    }
    return names;
  });
}

/** Waits for any other process's migration, however far that outlasts a server's limit on statements. */
export async function takeTurnToMigrate(transaction: Sql): Promise<void> {
  await transaction`set local statement_timeout = 0`;
  await transaction`select pg_advisory_xact_lock(hashtext('pressgate:migrate'))`;
}

async function pending(sql: Sql, known: string[]): Promise<string[]> {
  const { present } = only(await sql<{ present: boolean }[]>`select to_regclass('migrations') is not null as present`);
  const applied = present ? (await sql<{ name: string }[]>`select name from migrations`).map((row) => row.name) : [];
  const newer = applied.find((name) => !known.includes(name));
  if (newer) {
    const message = `This database was written by a newer Pressgate (it has migration ${newer}). Upgrade Pressgate to open it.`;
    throw new PressgateError('BAD_CONFIG', message);
  }
  return known.filter((name) => !applied.includes(name));
}
