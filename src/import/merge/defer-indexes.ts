import type { Run } from '../source.js';

/** The tables that grow with a site. Nothing looks rows up in them, but by primary key, while they are filled. */
const LARGE_TABLES = ['posts', 'post_meta', 'post_terms', 'post_search', 'comments', 'comment_meta', 'user_meta'];

/**
 * Runs `load` without the tables' secondary indexes, and then builds them, which is much quicker than keeping them up
 * row by row. It holds up readers until the commit, so it is only for an installation that has nothing to show.
 */
export async function withIndexesDeferred({ tx: { sql }, progress }: Run, load: () => Promise<void>): Promise<void> {
  const indexes = await sql<{ name: string; definition: string }[]>`
    select indexrelid::regclass::text as name, pg_get_indexdef(indexrelid) as definition
    from pg_index join pg_class on oid = indrelid
    where indrelid = any(${LARGE_TABLES}::text[]::regclass[]) and not indisunique and not indisexclusion
      and pg_has_role(relowner, 'usage')
    order by indrelid`;
  for (const { name } of indexes) await sql.unsafe(`drop index ${name}`);
  await load();
  await sql`set local maintenance_work_mem = '256MB'`;
  for (const { name, definition } of indexes) {
    progress('Indexing', name);
    await sql.unsafe(definition);
  }
}
