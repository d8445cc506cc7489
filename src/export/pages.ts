import type { Sql } from '../db/connect.js';
import type { MetaRow, OwnerKind } from '../db/rows.js';

const PAGE = 200;

/** A table's rows in ID order, a page at a time. */
export async function* pagesOf<Row extends { id: number }>(
  sql: Sql,
  table: string,
  columns: readonly string[],
): AsyncGenerator<Row[]> {
  for (let after = Number.MIN_SAFE_INTEGER; ;) {
    const rows: Row[] = await sql<
      Row[]
    >`select ${sql(columns)} from ${sql(table)} where id > ${after}::bigint order by id limit ${PAGE}`;
    const last = rows.at(-1);
    if (!last) return;
    yield rows;
    after = last.id;
  }
}

export function groupBy<Row, Key>(rows: readonly Row[], keyOf: (row: Row) => Key): Map<Key, Row[]> {
  const groups = new Map<Key, Row[]>();
  for (const row of rows) if (!groups.get(keyOf(row))?.push(row)) groups.set(keyOf(row), [row]);
  return groups;
}

export async function metaByOwner(
  sql: Sql,
  kind: OwnerKind,
  owners: readonly { id: number }[],
): Promise<Map<number, MetaRow[]>> {
  const rows = await sql<MetaRow[]>`
    select id, owner_id, key, value from ${sql(`${kind}_meta`)} where owner_id = any(${owners.map(({ id }) => id)}::bigint[]) order by id`;
  return groupBy(rows, (row) => row.ownerId);
}
