import { refuseOwnPosts } from '../check-site.js';
import type { Run } from '../source.js';
import { rebuildDerived } from './derive.js';
import { loadInBulk, mayLoadInBulk } from './load-in-bulk.js';
import type { Merged } from './merge-again.js';
import { lockContent, PART_TABLES } from './parts.js';
import { replaceTables } from './replace-tables.js';

/** What refers to the rows of a site that is being replaced. */
const TIED_TO_SITE = ['imported_parts', 'deleted_media', 'deletion_log', 'outside_uses', 'sessions'];

const MANY_POSTS = 2000;

interface LocalUsers {
  /** The new IDs of those who stay. */
  readonly kept: readonly number[];
  /** The logins of those who give way to a user of the source. */
  readonly replaced: readonly string[];
}

/** Makes the staged site the only one. An empty installation keeps the accounts that were made in it. */
export async function mergeFirst(run: Run, { isEmpty }: { isEmpty: boolean }): Promise<Merged> {
  const { sql } = run.tx;
  await lockContent(sql);
  // One may have been written while the files were copied.
  if (isEmpty) await refuseOwnPosts(sql);
  for (const table of TIED_TO_SITE) await sql`delete from ${sql(table)}`;
  const { kept, replaced } = isEmpty ? await stageLocalUsers(run) : { kept: [], replaced: [] };
  const isLarge = (await sql`select from staged_posts offset ${MANY_POSTS} limit 1`).length > 0;
  if (isLarge && (await mayLoadInBulk(sql))) await loadInBulk(run, { isEmpty });
  else await replaceTables(run, PART_TABLES).then(() => rebuildDerived(run));
  // A mirror would take them for users whom the source has removed.
  if (kept.length > 0) await sql`delete from imported_parts where kind = 'user' and id = any(${kept}::bigint[])`;
  return { localEdits: replaced.map((login) => ({ kind: 'user', id: login, parts: [], outcome: 'overwritten' })) };
}

/** They take new IDs, since the source's come first. */
async function stageLocalUsers({ tx: { sql } }: Run): Promise<LocalUsers> {
  const isInSource = sql`exists (select from staged_users s where lower(s.login) = lower(users.login))`;
  const replaced = await sql<{ login: string }[]>`select login from users where ${isInSource}`;
  const kept = await sql<{ id: number }[]>`
    with kept as materialized (
      select *, nextval(pg_get_serial_sequence('users', 'id')) as new_id from users where not ${isInSource}
    ), meta as (
      insert into staged_user_meta (rank, owner_id, key, value)
      select m.id, new_id, key, value from user_meta m join kept on kept.id = m.owner_id
    )
    insert into staged_users (id, login, password_hash, slug, email, url, registered, activation_key, status, display_name)
    select new_id, login, password_hash, slug, email, url, registered, activation_key, status, display_name from kept
    returning id`;
  return { kept: kept.map(({ id }) => id), replaced: replaced.map(({ login }) => login) };
}
