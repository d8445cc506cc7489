import type { Post } from '../db/rows.js';
import { readInstallation } from '../store/installation.js';
import type { Scope } from '../store/scope.js';
import { write, type Writer } from '../store/write.js';
import type { Usage } from './uses/show-uses.js';

/** Which of a deleted post's images go with it, if nothing else uses them. */
export type MediaPolicy = 'KEEP' | 'FEATURED_AND_GALLERY' | 'ALL_UNUSED';

export interface DeletedMedia {
  readonly attachment: Post;
  /** The files that go: all that no other attachment has. */
  readonly files: readonly string[];
  readonly bytes: number;
}

export interface KeptMedia {
  readonly attachment: Post;
  readonly reason: 'IN_USE' | 'POSSIBLY_IN_USE' | 'PROTECTED' | 'NOT_PERMITTED' | 'VETOED' | 'NOT_REQUESTED';
  readonly explanation: string;
  readonly usage: Usage;
}

/** What a deletion did, or in a dry run would do. */
export interface Outcome {
  readonly trashed: readonly Post[];
  /** With the revisions, variations and menu items that went too. */
  readonly deleted: readonly Post[];
  readonly deletedMedia: readonly DeletedMedia[];
  readonly keptMedia: readonly KeptMedia[];
  readonly warnings: readonly string[];
}

export const NOTHING: Outcome = { trashed: [], deleted: [], deletedMedia: [], keptMedia: [], warnings: [] };

export const bytesFreed = ({ deletedMedia }: Outcome): number =>
  deletedMedia.reduce((sum, { bytes }) => sum + bytes, 0);

/** What the scanner cannot have seen on this site. */
export async function blindSpots({ sql }: Scope): Promise<string[]> {
  const imported = await readInstallation<{ source?: string }>(sql, 'import');
  if (imported?.source !== 'wxr') return [];
  return [
    'This site was imported from an export file, which has no options or widgets. An image used only there, such as the logo, looks unused. Protect such images, or import a database dump.',
  ];
}

/** A dry run is the real run, rolled back. Plugins' filters have their say in it, but their actions do not fire. */
export async function runDeletion<Result extends Outcome>(
  scope: Scope,
  dryRun: boolean | undefined,
  work: (tx: Writer) => Promise<Result>,
): Promise<Result> {
  const acting = dryRun ? { ...scope, hooks: { ...scope.hooks, doAction: () => undefined } } : scope;
  async function withWarnings(tx: Writer): Promise<Result> {
    // A deletion's statements find a few rows by an index. Planning each anew would be half of PostgreSQL's work.
    const [warnings] = await Promise.all([blindSpots(tx), tx.sql`set local plan_cache_mode = force_generic_plan`]);
    const outcome = await work(tx);
    return { ...outcome, warnings: [...warnings, ...outcome.warnings] };
  }
  return write(acting, withWarnings, { dryRun });
}
