import { hasRight } from '../content/write/post-permissions.js';
import type { Post } from '../db/rows.js';
import { badInput } from '../errors.js';
import { refusal } from '../site/viewer.js';
import type { Scope } from '../store/scope.js';
import { write } from '../store/write.js';
import { checkBatch } from './delete-content.js';
import { logDeletion } from './deletion-log.js';
import { idsOf, lockPosts, mayDelete } from './lock-posts.js';
import { statusBeforeTrash, untrashPosts } from './trash.js';
import { restoreMedia } from './undo/restore-media.js';

/** Takes posts out of the trash and brings deleted media back, all of them or none. */
export async function restoreContent(
  scope: Scope,
  ids: readonly number[],
  { toPreviousStatus = false }: { toPreviousStatus?: boolean | undefined } = {},
): Promise<Post[]> {
  checkBatch(scope, ids, 'restore content');
  return write(scope, async (tx) => {
    const targets = await lockPosts(tx, ids);
    for (const post of targets) {
      const name = `${post.type} ${post.id}`;
      if (!(await mayDelete(tx, post))) throw refusal(tx.viewer, `restore the content with the ID ${post.id}`);
      if (post.status !== 'trash') throw badInput(`The ${name} is neither in the trash nor deleted.`);
      const goesLive = toPreviousStatus && ['publish', 'future', 'private'].includes(await statusBeforeTrash(tx, post));
      if (goesLive && !hasRight(tx, post.type, 'publish')) throw refusal(tx.viewer, `publish ${name}`);
    }
    const found = new Set(idsOf(targets));
    const media = await restoreMedia(
      tx,
      [...new Set(ids)].filter((id) => !found.has(id)),
    );
    const restored = [...(await untrashPosts(tx, targets, toPreviousStatus)), ...media];
    await logDeletion(tx, 'RESTORED', restored, { cause: 'REQUESTED' });
    return restored;
  });
}
