import fs from 'node:fs/promises';
import { createForeignScan, recordForeignTableUses } from '../deletion/foreign-tables.js';
import { lockUndo } from '../deletion/undo/purge.js';
import { badInput } from '../errors.js';
import { writeInstallation } from '../store/installation.js';
import type { Scope } from '../store/scope.js';
import { bulkWrite, tidyTables, type Watching } from './bulk-write.js';
import { checkSite, type ImportFact } from './check-site.js';
import { copyFolder, findUploads } from './files/copy-folder.js';
import { downloadMissing, downloadsFolder, type DownloadOptions } from './files/download-missing.js';
import { startTransfer, type Transfer } from './files/transfer.js';
import { mergeAgain } from './merge/merge-again.js';
import { mergeFirst } from './merge/merge-first.js';
import type { MergeOptions } from './merge/plan.js';
import { reserveStagedIds } from './merge/sequences.js';
import { createNotes } from './notes.js';
import { countStaged, findMissingFiles, warnOfLimits, type ImportReport } from './report.js';
import { settleStaged } from './settle-staged.js';
import type { Run, Source, Work } from './source.js';
import { createStaging } from './staging.js';
import { findUndeclared } from './undeclared.js';
import { fillFromLocal } from './wxr/fill-from-local.js';

export interface ImportOptions extends Omit<MergeOptions, 'isPartial'>, Watching {
  /** WordPress's uploads folder. */
  readonly uploads?: string | undefined;
  /** Fetches the files that are still missing from the source site. */
  readonly download?: DownloadOptions | undefined;
  /** Accepts the same site at a new address. */
  readonly moved?: boolean;
}

interface Committed {
  readonly report: Omit<ImportReport, 'undeclared' | 'missingFiles'>;
  readonly transfer: Transfer;
}

/** Imports a site, or what changed in it since the last time. It commits whole, or changes nothing. */
export async function importSite(scope: Scope, source: Source, options: ImportOptions = {}): Promise<ImportReport> {
  const uploads = options.uploads === undefined ? undefined : await findUploads(options.uploads);
  const { report, transfer } = await bulkWrite(scope, options, (work) =>
    importWith(work, source, { ...options, uploads }),
  );
  options.onProgress?.('Finishing');
  await transfer.finish();
  if (options.download) await fs.rm(downloadsFolder(scope.config), { recursive: true, force: true });
  const tidying = report.changes ? undefined : tidyTables(scope);
  try {
    const undeclared = await findUndeclared(scope.sql, scope.site);
    return { ...report, undeclared, missingFiles: await findMissingFiles(scope) };
  } finally {
    await tidying;
  }
}

async function importWith(work: Work, source: Source, options: ImportOptions): Promise<Committed> {
  const { tx } = work;
  const repaired = createNotes();
  const run: Run = { ...work, repaired, foreign: createForeignScan(), staging: await createStaging(tx.sql, repaired) };
  await source.stage(run).finally(() => run.staging.close());
  run.progress('Checking');
  await settleStaged(run);
  const { holds, earlier, address } = await checkSite(tx.sql, options.moved);
  const isPartial = source.kind === 'wxr' && earlier !== undefined && earlier.source !== 'wxr';
  if (isPartial && options.mirror)
    throw badInput(
      'This site came from a database, which holds more than an export file. Mirror it from a dump or a mysql:// address.',
    );
  if (source.kind === 'wxr' && earlier) await fillFromLocal(tx.sql, earlier.source);
  // Rows in memory have no WordPress behind them that would go on giving out IDs.
  await reserveStagedIds(tx.sql, source.kind === 'rows' ? (highest) => highest + 1 : undefined);
  const counts = await countStaged(tx.sql);
  await warnOfLimits(run, source.kind);

  // A purge could otherwise remove a file between our finding it stored and our committing its attachment.
  await lockUndo(tx.sql);
  const transfer = await startTransfer(run, { replacing: holds === 'demo', overwrite: options.overwrite ?? false });
  if (options.uploads) await copyFolder(run, transfer, options.uploads);
  if (options.download) await downloadMissing(run, transfer, options.download);
  const merged =
    holds === 'same site'
      ? await mergeAgain(run, { ...options, isPartial })
      : await mergeFirst(run, { isEmpty: holds === 'nothing' });
  if (!isPartial) await recordForeignTableUses(tx, run.foreign);

  const fact: ImportFact = { source: isPartial ? earlier.source : source.kind, address, at: new Date().toISOString() };
  await writeInstallation(tx.sql, 'import', fact);
  await tx.sql`delete from installation where name = 'demo'`;
  await transfer.keep();
  const notes = { skipped: run.skipped.list, repaired: repaired.list, warnings: run.warnings.list };
  const localEdits = [...merged.localEdits, ...transfer.localEdits];
  const about = { source: source.name, address, replacedDemo: holds === 'demo' };
  return { report: { ...about, counts, ...merged, localEdits, files: transfer.counts, ...notes }, transfer };
}
