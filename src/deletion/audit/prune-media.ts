import { requireCapability } from '../../site/viewer.js';
import type { Scope } from '../../store/scope.js';
import { judgeMedia } from '../judge-media.js';
import { idsOf, lockPosts } from '../lock-posts.js';
import { measureMedia } from '../measure-media.js';
import { NOTHING, runDeletion, type Outcome } from '../outcome.js';
import { removeMedia } from '../remove-media.js';
import { unusedMedia } from './unused-media.js';

export interface PruneOptions {
  readonly dryRun: boolean;
  readonly ignoreAttached?: boolean | undefined;
  /** Spares what was uploaded less than this many days ago, since its post may not have been saved yet. */
  readonly olderThanDays?: number | undefined;
}

/** Deletes unused attachments through undo, a batch at a time. Each is checked again under its lock. */
export async function* pruneMedia(
  scope: Scope,
  { dryRun, ignoreAttached, olderThanDays = 0 }: PruneOptions,
): AsyncGenerator<Outcome> {
  requireCapability(scope.viewer, 'manage_options', 'prune the media library');
  const newest = Date.now() - olderThanDays * 86_400_000;
  // Listed before any goes: what becomes unused on the way is left, so that the dry run and the real one agree.
  const batches: number[][] = [];
  for await (const unused of unusedMedia(scope, { ignoreAttached })) {
    batches.push(
      idsOf(unused.filter(({ date, dateGmt }) => olderThanDays === 0 || Date.parse(`${dateGmt ?? date}Z`) <= newest)),
    );
  }
  for (const ids of batches) {
    yield runDeletion(scope, dryRun, async (tx) => {
      const { going, kept } = await judgeMedia(tx, {
        candidates: await lockPosts(tx, ids),
        doomed: [],
        ignoreAttached,
      });
      const deletedMedia = await measureMedia(tx, going);
      await removeMedia(tx, going, { cause: 'PRUNED' });
      return { ...NOTHING, deletedMedia, keptMedia: kept };
    });
  }
}
