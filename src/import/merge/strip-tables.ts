import type { Sql } from '../../db/connect.js';
import type { Work } from '../source.js';

/** The only indexes that are used while their tables are filled. */
const NEEDED_MEANWHILE = ['posts_pkey', 'search_words_by_word'];

/** By something that an operator has added: a foreign key, a view, logical replication, or `cluster on`. */
export async function areKeysReliedOn(sql: Sql, tables: readonly string[]): Promise<boolean> {
  const uses = await sql`
    select from pg_constraint key
    where conrelid = any(${tables}::text[]::regclass[]) and contype in ('p', 'u')
      and exists (select from pg_depend where deptype = 'n' and (refclassid, refobjid) in (('pg_constraint'::regclass, key.oid), ('pg_class'::regclass, conindid)))
    union all
    select from pg_index where indrelid = any(${tables}::text[]::regclass[]) and (indisreplident or indisclustered)
    union all
    select from pg_publication_tables where schemaname = current_schema() and tablename = any(${tables}::text[])`;
  return uses.length > 0;
}

export interface DroppedIndex {
  readonly name: string;
  readonly table: string;
  readonly create: string;
}

/** Empties the tables and drops their indexes. Returns those, for `buildIndexes`. */
export async function stripTables(sql: Sql, tables: readonly string[]): Promise<DroppedIndex[]> {
  const indexes = await sql<(DroppedIndex & { drop: string })[]>`
    select indexrelid::regclass::text as name, indrelid::regclass::text as table,
      case when indisprimary then format('alter table %s drop constraint %I', indrelid::regclass, conname)
        else format('drop index %s', indexrelid::regclass) end as drop,
      case when indisprimary then format('alter table %s add constraint %I %s', indrelid::regclass, conname, pg_get_constraintdef(key.oid))
        else pg_get_indexdef(indexrelid) end as create
    from pg_index left join pg_constraint key on conindid = indexrelid and contype = 'p'
    where indrelid = any(${tables}::text[]::regclass[]) and indexrelid <> all(${NEEDED_MEANWHILE}::text[]::regclass[])
      and (indisprimary or not indisunique and not indisexclusion)
    order by indrelid`;
  for (const { drop } of indexes) await sql.unsafe(drop);
  // A server with no replicas then writes the tables once, and not a second time to its log.
  await sql.unsafe(`truncate ${tables.join(', ')}`);
  return indexes;
}

export async function buildIndexes(
  sql: Sql,
  indexes: readonly DroppedIndex[],
  progress: Work['progress'],
  { mayUseWorkers = false } = {},
): Promise<void> {
  await sql`set local maintenance_work_mem = '256MB'`;
  await sql.unsafe(`set local max_parallel_maintenance_workers to ${mayUseWorkers ? 'default' : 0}`);
  for (const { name, create } of indexes) {
    progress('Indexing', name);
    await sql.unsafe(create);
  }
}
