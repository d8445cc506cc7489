import pLimit from 'p-limit';
import { PressgateError } from '../errors.js';
import type { Scope } from '../store/scope.js';
import { write, type Writer } from '../store/write.js';
import { tryLock } from './import-lock.js';
import { cancelOnAbort, liftLimits } from './long-transaction.js';
import { PART_TABLES } from './merge/parts.js';
import { createNotes } from './notes.js';
import type { Work } from './source.js';
import { takeBackSearch, takeBackUnfinished } from './take-back.js';

export interface Watching {
  /** Stops the work, which then changes nothing. */
  readonly signal?: AbortSignal;
  readonly onProgress?: (step: string, detail?: string) => void;
}

/** The write of an import or a restore. Only one runs at a time, and a failure takes its files back too. */
export async function bulkWrite<Result>(
  scope: Scope,
  watching: Watching,
  perform: (work: Work) => Promise<Result>,
): Promise<Result> {
  const { signal = new AbortController().signal, onProgress } = watching;
  const { pool } = scope.services;
  function progress(step: string, detail?: string): void {
    signal.throwIfAborted();
    onProgress?.(step, detail);
  }

  async function inTransaction(tx: Writer): Promise<Result> {
    if (!(await tryLock(tx.sql)))
      throw new PressgateError(
        'CONFLICT',
        'Another import or restore is running on this installation. Wait for it to end.',
        { busy: true },
      );
    await liftLimits(tx.sql);
    // Apart from this transaction, which would keep its lock on the search tables.
    await pool.begin(takeBackSearch);
    return cancelOnAbort(pool, tx.sql, signal, async () => {
      const result = await perform({ tx, signal, progress, skipped: createNotes(), warnings: createNotes() });
      progress('Committing');
      return result;
    });
  }

  try {
    return await write(scope, inTransaction);
  } catch (error) {
    await takeBackUnfinished(scope.services).catch((err: unknown) =>
      scope.log.warn({ err }, 'Could not clean up after a failed import; the next import will'),
    );
    throw signal.aborted ? signal.reason : error;
  }
}

/** The largest tables that no query reads by an index alone. Vacuuming them would take as long as all the others. */
const LEFT_TO_AUTOVACUUM = ['post_search', 'imported_parts'];

/** Until new rows are vacuumed no index can answer by itself, and autovacuum may take minutes to come by. */
export async function tidyTables({ services: { pool }, log }: Scope): Promise<void> {
  try {
    const tables = await pool<{ name: string }[]>`
      select relname as name from pg_stat_user_tables
      where schemaname = current_schema() and pg_relation_size(relid) > 0 and relname <> all(${LEFT_TO_AUTOVACUUM}::text[])`;
    const tidy = async ({ name }: { name: string }): Promise<unknown> => {
      const analyze = PART_TABLES.some(({ table }) => table === name) ? pool`` : pool`, analyze`;
      return pool`vacuum (skip_locked, truncate false, process_toast false ${analyze}) ${pool(name)}`;
    };
    const limit = pLimit(2);
    await Promise.all(tables.map((table) => limit(tidy, table)));
  } catch (err) {
    log.warn({ err }, 'Could not vacuum after the import');
  }
}
