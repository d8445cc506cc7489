import { only, type Sql } from '../db/connect.js';
import { badInput, PressgateError } from '../errors.js';
import { writeInstallation } from '../store/installation.js';
import type { Scope } from '../store/scope.js';
import { write, type Writer } from '../store/write.js';
import { checkSite, type ImportFact } from './check-site.js';
import { copyUploads, findUploads } from './files/copy-uploads.js';
import { removePendingFiles, startTransfer, type Transfer } from './files/transfer.js';
import { mergeAgain, mergeFirst } from './merge/merge.js';
import type { MergeOptions } from './merge/plan.js';
import { reserveStagedIds } from './merge/sequences.js';
import { createNotes } from './notes.js';
import { describeStaged, type ImportReport } from './report.js';
import { settleStaged } from './settle-staged.js';
import type { Run, Source } from './source.js';
import { createStaging } from './staging.js';
import { fillFromLocal } from './wxr/fill-from-local.js';

export interface ImportOptions extends MergeOptions {
  /** WordPress's uploads folder. */
  readonly uploads?: string;
  /** Accepts the same site at a new address. */
  readonly moved?: boolean;
  readonly signal?: AbortSignal;
  readonly onProgress?: (step: string, detail?: string) => void;
}

/** Imports a site, or what changed in it since the last time. It commits whole, or changes nothing. */
export async function importSite(scope: Scope, source: Source, options: ImportOptions = {}): Promise<ImportReport> {
  const uploads = options.uploads === undefined ? undefined : await findUploads(options.uploads);
  const { report, transfer } = await write(scope, (tx) => importIn(tx, source, { ...options, uploads })).catch(
    async (error: unknown) => {
      await takeBackFiles(scope);
      throw error;
    },
  );
  await transfer.finish();
  return report;
}

async function importIn(tx: Writer, source: Source, options: ImportOptions): Promise<{ report: ImportReport; transfer: Transfer }> {
  const { sql } = tx;
  const run = await startRun(tx, options);
  await source.stage(run);
  run.progress('Checking');
  await settleStaged(run);
  const { holds, earlier, address } = await checkSite(sql, options.moved);
  const isPartial = source.kind === 'wxr' && earlier !== undefined && earlier.source !== 'wxr';
  if (isPartial && options.mirror)
    throw badInput('This site came from a database, which holds more than an export file. Mirror it from a dump or a mysql:// address.');
  if (source.kind === 'wxr' && earlier) await fillFromLocal(sql, earlier.source);
  await reserveStagedIds(sql, source.kind === 'rows' ? (highest) => highest + 1 : undefined);

  const transfer = await startTransfer(run, { replacing: holds === 'demo', overwrite: options.overwrite ?? false });
  if (options.uploads) await copyUploads(run, transfer, options.uploads);
  const merged = holds === 'same site' ? await mergeAgain(run, options) : await mergeFirst(run);

  const fact: ImportFact = { source: isPartial ? earlier.source : source.kind, address, at: new Date().toISOString() };
  await writeInstallation(sql, 'import', fact);
  await sql`delete from installation where name = 'demo'`;
  await transfer.keep();
  const report: ImportReport = {
    source: source.name,
    address,
    replacedDemo: holds === 'demo',
    ...(await describeStaged(run)),
    ...merged,
    localEdits: [...merged.localEdits, ...transfer.localEdits],
    files: transfer.counts,
    skipped: run.skipped.list,
    repaired: run.repaired.list,
  };
  run.progress('Committing');
  return { report, transfer };
}

async function startRun(tx: Writer, { signal = new AbortController().signal, onProgress }: ImportOptions): Promise<Run> {
  await claimImportLock(tx.sql);
  await prepareForBulk(tx.sql);
  const repaired = createNotes();
  await tx.sql`create temp table staged_foreign (a text, b text, c text) on commit drop`;
  return {
    tx,
    signal,
    repaired,
    skipped: createNotes(),
    warnings: createNotes(),
    staging: await createStaging(tx.sql, repaired),
    progress(step, detail) {
      signal.throwIfAborted();
      onProgress?.(step, detail);
    },
  };
}

const tryImportLock = async (sql: Sql): Promise<boolean> =>
  only(await sql<{ held: boolean }[]>`select pg_try_advisory_xact_lock(hashtext('pressgate:import')) as held`).held;

/** One import or restore at a time, until the transaction ends. */
export async function claimImportLock(sql: Sql): Promise<void> {
  if (!(await tryImportLock(sql)))
    throw new PressgateError('CONFLICT', 'Another import or restore is running on this installation. Wait for it to end.');
}

/** Lifts the limits that suit a request, for the rest of the transaction. */
export async function prepareForBulk(sql: Sql): Promise<void> {
  await sql`
    select set_config(name, value, true)
    from (values ('statement_timeout', '0'), ('idle_in_transaction_session_timeout', '0'), ('lock_timeout', '0'),
      ('work_mem', '64MB'), ('jit', 'off'), ('datestyle', 'ISO, YMD')) as settings (name, value)`;
  await sql`
    select set_config(name, 'lz4', true) from pg_settings where name = 'default_toast_compression' and 'lz4' = any(enumvals)`;
}

/** If this fails too, or another import has begun, that import takes them back. */
export async function takeBackFiles({ services: { pool, storage }, log }: Scope): Promise<void> {
  await pool
    .begin(async (sql) => (await tryImportLock(sql)) && removePendingFiles(sql, storage))
    .catch((err: unknown) => log.warn({ err }, 'Could not remove the files of a failed import; the next import will'));
}
