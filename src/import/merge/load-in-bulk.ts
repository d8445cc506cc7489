import type { Sql } from '../../db/connect.js';
import { referenceIndex, referencesBesidePosts } from '../../deletion/index/reference-index.js';
import type { Work } from '../source.js';
import { rebuildDerived } from './derive.js';

/** The tables that grow with a site. */
const CONTENT_TABLES = ['posts', 'post_meta', 'post_terms', 'comments', 'comment_meta', 'user_meta'];
const DERIVED_TABLES = ['post_search', 'search_words', 'media_references', 'attachment_files'];
/** The only indexes that are used while their tables are filled. */
const NEEDED_MEANWHILE = ['posts_pkey', 'search_words_by_word', 'attachment_files_pkey'];

/** Only the tables' owner may set their triggers and indexes aside. */
export async function mayLoadInBulk(sql: Sql): Promise<boolean> {
  return (await sql`select from pg_class where oid = 'posts'::regclass and pg_has_role(relowner, 'usage')`).length > 0;
}

/**
 * Runs `store`, which replaces all content with the help of `storePosts`, and makes the rest of what is derived from it.
 * Indexes are much quicker to build afterwards than to keep up row by row, but that holds up readers until the commit, so it
 * is only done where they have nothing to see.
 */
export async function loadInBulk(
  work: Work,
  store: () => Promise<void>,
  { isEmpty }: { isEmpty: boolean },
): Promise<void> {
  const { sql } = work.tx;
  const tables = [...CONTENT_TABLES, ...DERIVED_TABLES];
  const dropsIndexes = isEmpty && !(await areKeysReliedOn(sql, tables));
  const filling = (some: readonly string[], fill: () => Promise<void>): Promise<void> =>
    dropsIndexes ? withoutIndexes(work, some, fill) : fill();
  // All before any work, since a reader could else hold one that is needed later while it waits for another.
  if (dropsIndexes) await sql.unsafe(`lock table ${tables.join(', ')}, post_counts`);
  await filling(DERIVED_TABLES, async () => {
    await sql`alter table posts disable trigger search_after_insert, disable trigger terms_after_insert`;
    await filling(CONTENT_TABLES, store);
    await sql`alter table posts enable trigger search_after_insert, enable trigger terms_after_insert`;
    await rebuildDerived(
      work,
      work.tx.services.derivations.map((one) => (one === referenceIndex ? referencesBesidePosts : one)),
    );
  });
}

/** By something that an operator has added: a foreign key, a view, logical replication, or `cluster on`. */
async function areKeysReliedOn(sql: Sql, tables: readonly string[]): Promise<boolean> {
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

async function withoutIndexes(work: Work, tables: readonly string[], fill: () => Promise<void>): Promise<void> {
  const { sql } = work.tx;
  const indexes = await sql<{ name: string; drop: string; create: string }[]>`
    select indexrelid::regclass::text as name,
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
  await fill();
  await sql`set local maintenance_work_mem = '256MB'`;
  for (const { name, create } of indexes) {
    work.progress('Indexing', name);
    await sql.unsafe(create);
  }
}
