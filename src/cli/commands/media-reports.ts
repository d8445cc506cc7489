import { stringify } from 'csv-stringify/sync';
import { auditMedia } from '../../deletion/audit/audit-media.js';
import { createTotals, type Finding } from '../../deletion/audit/finding.js';
import { pruneMedia } from '../../deletion/audit/prune-media.js';
import { blindSpots } from '../../deletion/outcome.js';
import { restoreContent } from '../../deletion/restore-content.js';
import { listRestorable } from '../../deletion/undo/list-restorable.js';
import { purgeExpiredMedia } from '../../deletion/undo/purge.js';
import { allUsesOf } from '../../deletion/uses/all-uses.js';
import { badInput } from '../../errors.js';
import type { Scope } from '../../store/scope.js';
import { counted } from '../../formats/counted.js';
import { printJson, printTable, tell } from '../output.js';

export interface AuditFlags {
  json?: boolean;
  csv?: boolean;
  ignoreAttached?: boolean;
}

export interface PruneFlags {
  json?: boolean;
  confirm?: boolean;
  olderThan?: number;
  ignoreAttached?: boolean;
}

const AUDIT_HEADER = ['problem', 'id', 'path', 'bytes', 'detail'];
const cellsOf = (found: Finding): (string | number)[] => [
  found.problem,
  found.mediaItemId ?? '',
  found.path ?? '',
  found.bytes,
  found.detail,
];

export async function printAudit(scope: Scope, { json, csv, ignoreAttached }: AuditFlags): Promise<void> {
  if (json && csv) throw badInput('Choose --json or --csv, not both.');
  const warnings = await blindSpots(scope);
  const tally = createTotals();
  const findings: Finding[] = [];
  const printCsv = (cells: (string | number)[]): boolean =>
    process.stdout.write(stringify([cells], { escape_formulas: true }));
  if (csv) printCsv(AUDIT_HEADER);
  for await (const finding of auditMedia(scope, { ignoreAttached })) {
    tally.add(finding);
    if (csv) printCsv(cellsOf(finding));
    else findings.push(finding);
  }
  if (json) return printJson({ totals: tally.totals, findings, warnings });
  if (!csv) printTable(AUDIT_HEADER, findings.map(cellsOf));
  for (const { problem, count, bytes } of tally.totals) tell(`${problem}: ${count} (${bytes} bytes)`);
  warnings.forEach((warning) => tell(warning));
}

export async function printUses(scope: Scope, name: string, { json }: { json?: boolean }): Promise<void> {
  const uses = await allUsesOf(scope, name);
  for (const warning of await blindSpots(scope)) tell(warning);
  if (json) return printJson(uses);
  if (uses.length === 0) return tell('Nothing uses it.');
  printTable(
    ['holder', 'id', 'name', 'field', 'kind', 'certainty'],
    uses.map((use) => [
      use.holderType ?? use.holderKind,
      use.holderId || '',
      use.label,
      use.field,
      use.kind,
      use.certain ? 'certain' : 'possible',
    ]),
  );
}

export async function printPrune(
  scope: Scope,
  { json, confirm, olderThan, ignoreAttached }: PruneFlags,
): Promise<void> {
  const warnings = await blindSpots(scope);
  const deleted: { id: number; title: string; files: readonly string[]; bytes: number }[] = [];
  const kept: { id: number; reason: string }[] = [];
  for await (const outcome of pruneMedia(scope, { dryRun: !confirm, olderThanDays: olderThan, ignoreAttached })) {
    deleted.push(
      ...outcome.deletedMedia.map(({ attachment: { id, title }, files, bytes }) => ({ id, title, files, bytes })),
    );
    kept.push(...outcome.keptMedia.map(({ attachment, reason }) => ({ id: attachment.id, reason })));
  }
  // There may be no server to take the job.
  if (confirm) await purgeExpiredMedia(scope);
  const bytesFreed = deleted.reduce((sum, { bytes }) => sum + bytes, 0);
  if (json) return printJson({ dryRun: !confirm, deleted, kept, bytesFreed, warnings });
  printTable(
    ['id', 'title', 'files', 'bytes'],
    deleted.map(({ id, title, files, bytes }) => [id, title, files.length, bytes]),
  );
  for (const { id, reason } of kept) tell(`Kept ${id}: ${reason}`);
  warnings.forEach((warning) => tell(warning));
  const total = `${counted(deleted.length, 'attachment')} (${bytesFreed} bytes)`;
  tell(confirm ? `Deleted ${total}.` : `This would delete ${total}. Nothing has changed: add --confirm to go ahead.`);
}

export async function printRestore(scope: Scope, ids: readonly number[], { json }: { json?: boolean }): Promise<void> {
  if (ids.length > 0) {
    const restored = (await restoreContent(scope, ids)).map(({ id, title }) => ({ id, title }));
    return json
      ? printJson(restored)
      : printTable(
          ['restored', 'title'],
          restored.map(({ id, title }) => [id, title]),
        );
  }
  const restorable = await listRestorable(scope, { limit: Number.MAX_SAFE_INTEGER });
  if (json) return printJson(restorable);
  if (restorable.length === 0) return tell('No deleted media is waiting to be restored.');
  printTable(
    ['id', 'title', 'file', 'deleted', 'restorable until'],
    restorable.map((item) => [
      item.id,
      item.title,
      item.files[0] ?? '',
      item.deletedAt.toISOString(),
      item.expiresAt.toISOString(),
    ]),
  );
}
