import type { Sql } from '../../db/connect.js';
import { cancelOnAbort, liftLimits } from '../long-transaction.js';
import type { Work } from '../source.js';
import { SEARCH_TABLES } from './search-rows.js';

/** One for the import, one for the search tables, and one to cancel their statements through. */
const CONNECTIONS = 3;

const LOCK = `lock table ${SEARCH_TABLES.join(', ')}`;

/**
 * Gives `fill` a transaction that has the search tables to itself: a second one if it can be had, since one keeps only one
 * of PostgreSQL's processes busy. That commits just before the import does. No answer shows a search row without its post,
 * and if the import fails after all, `takeBackSearch` removes them.
 */
export async function withSearchTransaction(work: Work, fill: (search: Sql) => Promise<void>): Promise<void> {
  const { sql, config, log, services } = work.tx;
  let hasBegun = false;
  async function fillBeside(search: Sql): Promise<void> {
    // Waiting here for a reader who waits for the import would be a deadlock that PostgreSQL cannot see.
    await search.unsafe(`${LOCK} nowait`);
    hasBegun = true;
    await liftLimits(search);
    await cancelOnAbort(services.pool, search, work.signal, () => fill(search));
  }

  // An operator's event trigger would run in both transactions, and could make one wait for the other.
  const hasEventTriggers = (await sql`select from pg_event_trigger where evtenabled <> 'D'`).length > 0;
  try {
    if (config.env.PRESSGATE_POOL_SIZE >= CONNECTIONS && !hasEventTriggers)
      return await services.pool.begin(fillBeside);
  } catch (err) {
    if (hasBegun) throw err;
    log.debug({ err }, 'The import goes on with one connection');
  }
  await sql.unsafe(LOCK);
  await fill(sql);
}
