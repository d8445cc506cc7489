import { randomBytes } from 'node:crypto';
import type { Sql } from '../db/connect.js';

/** A fact about this installation, as opposed to an option of the WordPress site. */
export async function readInstallation<Value>(sql: Sql, name: string): Promise<Value | undefined> {
  const [row] = await sql<{ value: Value }[]>`select value from installation where name = ${name}`;
  return row?.value;
}

export async function writeInstallation(sql: Sql, name: string, value: unknown): Promise<void> {
  await sql`
    insert into installation (name, value) values (${name}, ${JSON.stringify(value)}::text::jsonb)
    on conflict (name) do update set value = excluded.value`;
}

/** Made on first use. It lives in the database, so that every server of an installation signs alike. */
export async function generatedSecret(sql: Sql): Promise<string> {
  const secret = await readInstallation<string>(sql, 'secret');
  if (secret) return secret;
  await sql`
    insert into installation (name, value) values ('secret', to_jsonb(${randomBytes(48).toString('base64url')}::text))
    on conflict do nothing`;
  return generatedSecret(sql);
}
