import { badInput, PressgateError } from '../errors.js';
import { sizeRules } from '../images/size-rules.js';
import { requireCapability } from '../site/viewer.js';
import { readInstallation, writeInstallation } from '../store/installation.js';
import { actingAs, type Scope } from '../store/scope.js';
import { loadAttachment } from './attachment.js';
import { DECODABLE } from './image-work.js';
import { hasAllSizes, regenerateSizes } from './regenerate-sizes.js';

export interface RegenerateOptions {
  /** Only these attachments. Such a run is not remembered. */
  readonly ids?: readonly number[];
  readonly onlyMissing?: boolean;
  /** Starts from the first image, though an earlier run was interrupted. */
  readonly restart?: boolean;
  readonly onProgress?: (report: RegenerateReport) => void;
}

export interface RegenerateReport {
  total: number;
  /** How many an interrupted run had been through. */
  resumed: number;
  regenerated: number;
  skipped: number;
  failed: { id: number; file: string; message: string }[];
}

interface Checkpoint {
  /** The sizes and options of the run. A run with others starts afresh. */
  readonly task: string;
  readonly afterId: number;
  readonly failed: RegenerateReport['failed'];
}

const CHECKPOINT = 'regenerate';

/** Regenerates images in ID order, and notes how far it has come. An image that cannot be read is reported. */
export async function regenerateLibrary(scope: Scope, options: RegenerateOptions = {}): Promise<RegenerateReport> {
  requireCapability(scope.viewer, 'manage_options', 'regenerate images');
  const { pool } = scope.services;
  const { ids, onlyMissing = false } = options;
  const task = JSON.stringify([sizeRules(scope.site), onlyMissing]);
  const saved = ids || options.restart ? undefined : await readInstallation<Checkpoint | null>(pool, CHECKPOINT);
  const { afterId = 0, failed = [] } = saved?.task === task ? saved : {};

  const rows = await pool<{ id: number }[]>`
    select id from posts where type = 'attachment' and mime_type ~ ${DECODABLE.source}
    ${ids ? pool`and id = any(${ids}::bigint[])` : pool``} order by id`;
  const all = rows.map(({ id }) => id);
  const unknown = ids?.filter((id) => !all.includes(id)) ?? [];
  if (unknown.length > 0) throw badInput(`There is no image with the ID ${unknown.join(' or ')}.`);
  const left = all.filter((id) => id > afterId);
  const resumed = Math.max(0, all.length - left.length - failed.length);
  const report: RegenerateReport = { total: all.length, resumed, regenerated: 0, skipped: 0, failed };

  const together = scope.config.media.imageConcurrency;
  for (let at = 0; at < left.length; at += together) {
    const batch = left.slice(at, at + together);
    // A scope of its own for each, or the loaders would come to hold the whole library.
    await Promise.all(batch.map((id) => regenerateOne(actingAs(scope, scope.viewer), id, onlyMissing, report)));
    if (!ids) await writeInstallation(pool, CHECKPOINT, { task, afterId: batch.at(-1), failed });
    options.onProgress?.(report);
  }
  if (!ids) await writeInstallation(pool, CHECKPOINT, null);
  return report;
}

async function regenerateOne(scope: Scope, id: number, onlyMissing: boolean, report: RegenerateReport): Promise<void> {
  const attachment = await loadAttachment(scope, id);
  try {
    if (!attachment || (onlyMissing && (await hasAllSizes(scope, attachment)))) {
      report.skipped++;
      return;
    }
    await regenerateSizes(scope, attachment);
    report.regenerated++;
  } catch (error) {
    // Trouble with the storage or the database would fail every image that follows, so it ends the run.
    if (!(error instanceof PressgateError) || error.code === 'UNAVAILABLE') throw error;
    report.failed.push({ id, file: attachment?.file ?? '', message: error.message });
  }
}
