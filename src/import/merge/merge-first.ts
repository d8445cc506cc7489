import type { Run } from '../source.js';
import { rebuildDerived } from './derive.js';
import { loadInBulk, mayLoadInBulk } from './load-in-bulk.js';
import type { Merged } from './merge-again.js';
import { insertAllSql, lockContent, PART_TABLES, POSTS, stagedPartsSql } from './parts.js';
import { STORED_IN_BATCHES, storePosts } from './store-posts.js';

/** What refers to the rows of a site that is being replaced. */
const TIED_TO_SITE = ['imported_parts', 'deleted_media', 'deletion_log', 'outside_uses', 'sessions'];

const MANY_POSTS = 2000;

/** Makes the staged site the only one. An empty installation keeps the accounts that were made in it. */
export async function mergeFirst(run: Run, { isEmpty }: { isEmpty: boolean }): Promise<Merged> {
  const { sql } = run.tx;
  await lockContent(sql);
  for (const table of TIED_TO_SITE) await sql`delete from ${sql(table)}`;
  const isLarge = (await sql`select from staged_posts offset ${MANY_POSTS} limit 1`).length > 0;
  const isInBulk = isLarge && (await mayLoadInBulk(sql));
  const remembered = PART_TABLES.filter((part) => !isInBulk || !STORED_IN_BATCHES.includes(part));
  await sql.unsafe(`insert into imported_parts ${stagedPartsSql(remembered)}`);
  const localEdits = isEmpty ? await stageLocalUsers(run) : [];
  if (isInBulk) await loadInBulk(run, (search) => replaceRows(run, () => storePosts(run, search)), { isEmpty });
  else await replaceRows(run).then(() => rebuildDerived(run));
  return { localEdits };
}

/** In the order of the tables, which a foreign key that an operator has added may rely on. */
async function replaceRows(run: Run, storeInBatches?: () => Promise<void>): Promise<void> {
  const { sql } = run.tx;
  for (const part of PART_TABLES) {
    if (part === POSTS) await storeInBatches?.();
    if (storeInBatches && STORED_IN_BATCHES.includes(part)) continue;
    run.progress('Storing', part.table.replace('_', ' '));
    // TRUNCATE would hold up readers.
    await sql`delete from ${sql(part.table)}`;
    await sql.unsafe(insertAllSql(part));
  }
}

/** They take new IDs, since the source's come first. One whose login the source has gives way to that user. */
async function stageLocalUsers({ tx: { sql } }: Run): Promise<Merged['localEdits']> {
  const isInSource = sql`exists (select from staged_users s where lower(s.login) = lower(users.login))`;
  const replaced = await sql<{ login: string }[]>`select login from users where ${isInSource}`;
  await sql`
    with kept as materialized (
      select *, nextval(pg_get_serial_sequence('users', 'id')) as new_id from users where not ${isInSource}
    ), meta as (
      insert into staged_user_meta (rank, owner_id, key, value)
      select m.id, new_id, key, value from user_meta m join kept on kept.id = m.owner_id
    )
    insert into staged_users (id, login, password_hash, slug, email, url, registered, activation_key, status, display_name)
    select new_id, login, password_hash, slug, email, url, registered, activation_key, status, display_name from kept`;
  return replaced.map(({ login }) => ({ kind: 'user', id: login, parts: [], outcome: 'overwritten' }));
}
