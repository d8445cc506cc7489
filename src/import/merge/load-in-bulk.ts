import type { Sql } from '../../db/connect.js';
import { fileIndex } from '../../deletion/index/file-index.js';
import { referenceIndex, referencesBesidePosts } from '../../deletion/index/reference-index.js';
import { allDone } from '../../store/all-done.js';
import type { Work } from '../source.js';
import { rebuildDerived } from './derive.js';
import { PART_TABLES, POST_META, POSTS } from './parts.js';
import { replaceTables } from './replace-tables.js';
import { finishSearch, SEARCH_TABLES } from './search-rows.js';
import { withSearchTransaction } from './search-transaction.js';
import { storePosts } from './store-posts.js';
import { areKeysReliedOn, buildIndexes, stripTables, type DroppedIndex } from './strip-tables.js';

/** The tables that grow with a site. */
const CONTENT_TABLES = ['posts', 'post_meta', 'post_terms', 'comments', 'comment_meta', 'user_meta', 'imported_parts'];
const DERIVED_TABLES = ['media_references', 'attachment_files'];

/** The triggers of `posts` whose work a bulk load does itself. They stay off for the derivations, none of which writes a post's text. */
const TRIGGERS = [
  'search_after_insert',
  'search_after_update',
  'search_after_delete',
  'search_after_truncate',
  'terms_after_insert',
];

/** The slowest indexes to build. No derivation reads them. */
const SORTED_BY_VALUE = ['post_meta_by_value', 'post_meta_by_number'];
const canWait = ({ name, table }: DroppedIndex): boolean =>
  SORTED_BY_VALUE.includes(name) || DERIVED_TABLES.includes(table);

const BEFORE_POSTS = PART_TABLES.slice(0, PART_TABLES.indexOf(POSTS));
const AFTER_POSTS = PART_TABLES.slice(PART_TABLES.indexOf(POST_META) + 1);

/** Only the tables' owner may set their triggers and indexes aside. */
export async function mayLoadInBulk(sql: Sql): Promise<boolean> {
  return (await sql`select from pg_class where oid = 'posts'::regclass and pg_has_role(relowner, 'usage')`).length > 0;
}

/**
 * Replaces all content with the staged site's, and makes what is derived from it. Indexes are much quicker to build afterwards than to
 * keep up row by row, but that holds up readers until the commit, so it is only done where they have nothing to see.
 */
export async function loadInBulk(work: Work, { isEmpty }: { isEmpty: boolean }): Promise<void> {
  const { sql } = work.tx;
  if (isEmpty && !(await areKeysReliedOn(sql, [...CONTENT_TABLES, ...DERIVED_TABLES, ...SEARCH_TABLES])))
    return loadThenIndex(work);
  await switchTriggers(sql, 'disable');
  await replaceTables(work, BEFORE_POSTS);
  await storePosts(work, sql);
  await finishSearch(sql);
  await replaceTables(work, AFTER_POSTS);
  await deriveTheRest(work);
  await switchTriggers(sql, 'enable');
}

async function loadThenIndex(work: Work): Promise<void> {
  const { tx, progress, signal } = work;
  const { sql } = tx;
  // All before any work, since a reader could else hold one that is needed later while it waits for another.
  await sql.unsafe(`lock table ${[...CONTENT_TABLES, ...DERIVED_TABLES].join(', ')}, post_counts`);
  await withSearchTransaction(work, async (search) => {
    await switchTriggers(sql, 'disable');
    const searchIndexes = await stripTables(search, SEARCH_TABLES);
    const indexes = await stripTables(sql, [...CONTENT_TABLES, ...DERIVED_TABLES]);
    const [first, last] = [indexes.filter((index) => !canWait(index)), indexes.filter(canWait)];
    await replaceTables(work, BEFORE_POSTS);
    await storePosts(work, search);
    async function finishContent(): Promise<void> {
      // This makes room on the disk for the indexes.
      await sql`truncate staged_posts, staged_post_meta`;
      await replaceTables(work, AFTER_POSTS);
      await buildIndexes(sql, first, progress);
      await deriveTheRest(work);
      // Workers add a quarter to the work, which only pays once the search index no longer needs a core.
      await buildIndexes(sql, last, progress, { mayUseWorkers: true });
    }
    async function indexSearch(): Promise<void> {
      await buildIndexes(search, searchIndexes, () => signal.throwIfAborted());
      await finishSearch(search);
    }
    await allDone([finishContent(), indexSearch()]);
    // Coming last, this also keeps the search tables from being committed for an import that has lost its connection.
    await switchTriggers(sql, 'enable');
  });
}

async function switchTriggers(sql: Sql, action: 'enable' | 'disable'): Promise<void> {
  await sql.unsafe(`alter table posts ${TRIGGERS.map((name) => `${action} trigger ${name}`).join(', ')}`);
}

/** All that `storePosts` has not made. */
const deriveTheRest = (work: Work): Promise<void> =>
  rebuildDerived(
    work,
    work.tx.services.derivations
      .filter((one) => one !== fileIndex)
      .map((one) => (one === referenceIndex ? referencesBesidePosts : one)),
  );
