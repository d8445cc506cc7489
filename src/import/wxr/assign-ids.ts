import { only, type Sql } from '../../db/connect.js';
import { reserveIds } from '../merge/sequences.js';

/** Gives each named thing an ID that the source does not use, and the same one at every import. */
export async function assignIds(
  sql: Sql,
  kind: string,
  names: readonly string[],
  highest: number,
): Promise<Map<string, number>> {
  if (names.length === 0) return new Map();
  await reserveIds(sql, `${kind}s`, 'id', highest);
  await sql`
    insert into imported_ids (kind, name, id)
    select ${kind}, md5(given), nextval(pg_get_serial_sequence(${`${kind}s`}, 'id'))
    from unnest(${[...new Set(names)]}::text[]) as given
    where not exists (select from imported_ids where kind = ${kind} and name = md5(given))`;
  return assignedIds(sql, kind, names);
}

export async function assignedIds(sql: Sql, kind: string, names: readonly string[]): Promise<Map<string, number>> {
  const rows = await sql<{ given: string; id: number }[]>`
    select given, id from unnest(${names}::text[]) as given join imported_ids on kind = ${kind} and name = md5(given)`;
  return new Map(rows.map(({ given, id }) => [given, id]));
}

export const highestId = async (sql: Sql, table: string): Promise<number> =>
  only(await sql<{ id: number }[]>`select coalesce(max(id), 0) as id from ${sql(table)}`).id;
