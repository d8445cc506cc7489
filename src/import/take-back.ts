import type { Pool, Sql } from '../db/connect.js';
import { systemCode } from '../errors.js';
import type { Job } from '../store/jobs.js';
import type { Services } from '../store/scope.js';
import { removePendingFiles } from './files/pending-files.js';
import { tryLock } from './import-lock.js';

const LOCK_NOT_AVAILABLE = '55P03';

/** Cleans up after an import or a restore that was killed. */
export const sweepImportsJob: Job = {
  name: 'sweep_unfinished_imports',
  schedule: '*/5 * * * *',
  atStart: true,
  async run({ services }) {
    const { pool } = services;
    // Taking the lock for nothing could turn an import away.
    const hasFiles = (await pool`select from imported_files where pending limit 1`).length > 0;
    if (hasFiles || (await hasStraySearchNow(pool))) await takeBackUnfinished(services);
  },
};

/** Removes what an import that did not commit has left outside its transaction. If another one is running, that does it. */
export async function takeBackUnfinished({ pool, storage }: Services): Promise<void> {
  await pool.begin(async (sql) => {
    if (!(await tryLock(sql))) return;
    await removePendingFiles(sql, storage);
    await takeBackSearch(sql);
  });
}

/** Removes what `withSearchTransaction` committed for an import that then failed. Only call it while holding the import lock. */
export async function takeBackSearch(transaction: Sql): Promise<void> {
  if (!(await hasStraySearch(transaction))) return;
  await transaction`set local statement_timeout = 0`;
  await transaction`delete from post_search s where not exists (select from posts where id = s.id)`;
  // A post that is being saved may rely on a word that it found there.
  await transaction`lock table search_words in exclusive mode`;
  await transaction`delete from search_words where not exists (select from posts)`;
}

/** Without waiting for an import that is running, or taking its tables in another order than it does. */
async function hasStraySearchNow(pool: Pool): Promise<boolean> {
  try {
    return await pool.begin(async (sql) => {
      await sql`lock table posts, post_search in access share mode nowait`;
      return hasStraySearch(sql);
    });
  } catch (error) {
    if (systemCode(error) === LOCK_NOT_AVAILABLE) return false;
    throw error;
  }
}

/** The first row tells, since a post that was written here afterwards has a higher ID than any of the source's. */
async function hasStraySearch(sql: Sql): Promise<boolean> {
  const stray = await sql`
    select from (select id from post_search order by id limit 1) first where not exists (select from posts where id = first.id)`;
  return stray.length > 0;
}
