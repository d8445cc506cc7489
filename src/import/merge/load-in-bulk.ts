import type { Sql } from '../../db/connect.js';
import { allDone } from '../../store/all-done.js';
import type { Work } from '../source.js';
import { rebuildDerived } from './derive.js';
import { fillSearch } from './fill-search.js';

/** The tables that grow with a site. While they are filled, nothing looks rows up in them but by primary key. */
const CONTENT_TABLES = ['posts', 'post_meta', 'post_terms', 'comments', 'comment_meta', 'user_meta'];
const DERIVED_TABLES = ['post_search', 'search_words', 'media_references', 'attachment_files'];
const NEEDED_MEANWHILE = 'search_words_by_word';

/** Only the tables' owner may set their triggers and indexes aside. */
export async function mayLoadInBulk(sql: Sql): Promise<boolean> {
  return (await sql`select from pg_class where oid = 'posts'::regclass and pg_has_role(relowner, 'usage')`).length > 0;
}

/**
 * Runs `store`, which replaces all content, and makes what is derived from it. Indexes are much quicker to build afterwards
 * than to keep up row by row, but that holds up readers until the commit, so it is only done where they have nothing to see.
 */
export async function loadInBulk(
  work: Work,
  store: () => Promise<void>,
  { isEmpty }: { isEmpty: boolean },
): Promise<void> {
  const { sql } = work.tx;
  const filling = (tables: readonly string[], fill: () => Promise<void>): Promise<void> =>
    isEmpty ? withoutIndexes(work, tables, fill) : fill();
  // All before any work, since a reader could else hold one that is needed later while it waits for another.
  if (isEmpty) await sql.unsafe(`lock table ${[...CONTENT_TABLES, ...DERIVED_TABLES].join(', ')}, post_counts`);
  await sql`alter table posts disable trigger search_after_insert`;
  await filling(CONTENT_TABLES, store);
  await sql`alter table posts enable trigger search_after_insert`;
  // Each has work for this process and work for PostgreSQL, so side by side they keep both busy.
  await filling(DERIVED_TABLES, () => allDone([rebuildDerived(work), fillSearch(work)]));
}

async function withoutIndexes(work: Work, tables: readonly string[], fill: () => Promise<void>): Promise<void> {
  const { sql } = work.tx;
  const indexes = await sql<{ name: string; definition: string }[]>`
    select indexrelid::regclass::text as name, pg_get_indexdef(indexrelid) as definition from pg_index
    where indrelid = any(${tables}::text[]::regclass[]) and not indisunique and not indisexclusion
      and indexrelid <> ${NEEDED_MEANWHILE}::text::regclass
    order by indrelid`;
  for (const { name } of indexes) await sql.unsafe(`drop index ${name}`);
  // A server with no replicas then writes the tables once, and not a second time to its log.
  await sql.unsafe(`truncate ${tables.join(', ')}`);
  await fill();
  await sql`set local maintenance_work_mem = '256MB'`;
  for (const { name, definition } of indexes) {
    work.progress('Indexing', name);
    await sql.unsafe(definition);
  }
}
