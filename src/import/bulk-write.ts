import pLimit from 'p-limit';
import { only, type Sql } from '../db/connect.js';
import { PressgateError } from '../errors.js';
import type { Scope } from '../store/scope.js';
import { write, type Writer } from '../store/write.js';
import { removePendingFiles } from './files/pending-files.js';
import { tryLock } from './import-lock.js';
import { PART_TABLES } from './merge/parts.js';
import { createNotes } from './notes.js';
import type { Work } from './source.js';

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
  const { pool, storage } = scope.services;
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
    const { pid } = only(await tx.sql<{ pid: number }[]>`select pg_backend_pid() as pid`);
    const cancel = (): void => void pool`select pg_cancel_backend(${pid}::int)`.catch(() => undefined);
    signal.addEventListener('abort', cancel);
    try {
      const result = await perform({ tx, signal, progress, skipped: createNotes(), warnings: createNotes() });
      progress('Committing');
      return result;
    } finally {
      signal.removeEventListener('abort', cancel);
    }
  }

  try {
    return await write(scope, inTransaction);
  } catch (error) {
    // If another import has begun meanwhile, that one takes them back.
    await pool
      .begin(async (sql) => (await tryLock(sql)) && removePendingFiles(sql, storage))
      .catch((err: unknown) =>
        scope.log.warn({ err }, 'Could not remove the files of a failed import; the next import will'),
      );
    throw signal.aborted ? signal.reason : error;
  }
}

/** Lifts the limits that suit a request, for the rest of the transaction. */
export async function liftLimits(sql: Sql): Promise<void> {
  await sql`
    select set_config(name, value, true)
    from (values ('statement_timeout', '0'), ('idle_in_transaction_session_timeout', '0'), ('lock_timeout', '0'),
      ('work_mem', '64MB'), ('jit', 'off'), ('datestyle', 'ISO, YMD')) as settings (name, value)`;
  await sql`
    select set_config(name, 'lz4', true) from pg_settings where name = 'default_toast_compression' and 'lz4' = any(enumvals)`;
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
