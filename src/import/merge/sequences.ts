import { only, type Sql } from '../../db/connect.js';

const FIRST_LOCAL_ID = 1_000_000;
export const LARGEST_GRAPHQL_INT = 2 ** 31 - 1;

const NUMBERED = [
  ...[
    'posts',
    'terms',
    'comments',
    'users',
    'post_meta',
    'term_meta',
    'comment_meta',
    'user_meta',
    'product_attributes',
  ].map((table) => ({ table, column: 'id' })),
  { table: 'terms', column: 'term_taxonomy_id' },
];

/**
 * WordPress may go on giving out IDs after its highest, and a later import brings them. So that they never meet
 * those given out here, ours start far above: at the power of ten that leaves the source room to grow tenfold.
 */
export function firstLocalId(highest: number): number {
  const roomy = Math.max(FIRST_LOCAL_ID, 10 ** Math.ceil(Math.log10(highest * 10 + 1)));
  if (roomy <= LARGEST_GRAPHQL_INT) return roomy;
  if (highest < LARGEST_GRAPHQL_INT) return Math.ceil((highest + LARGEST_GRAPHQL_INT) / 2);
  return highest + 1_000_000_000;
}

/** Makes a table's next number higher than the source's highest. It never goes back. */
export async function reserveIds(
  sql: Sql,
  table: string,
  column: string,
  highest: number,
  next = firstLocalId,
): Promise<void> {
  const { sequence, last } = only(
    await sql<{ sequence: string; last: number | null }[]>`
      select sequence, pg_sequence_last_value(sequence::regclass) as last from pg_get_serial_sequence(${table}, ${column}) as sequence`,
  );
  const isApart = last !== null && last >= highest && last >= next(0) - 1;
  if (!isApart) await sql`select setval(${sequence}::regclass, ${Math.max(next(highest) - 1, last ?? 1)}::bigint)`;
}

export async function reserveStagedIds(sql: Sql, next = firstLocalId): Promise<void> {
  for (const { table, column } of NUMBERED) {
    const { highest } = only(
      await sql<
        { highest: number }[]
      >`select coalesce(max(${sql(column)}), 0) as highest from ${sql(`staged_${table}`)}`,
    );
    await reserveIds(sql, table, column, highest, next);
  }
}
