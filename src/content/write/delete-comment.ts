import type { Comment } from '../../db/rows.js';
import { badInput } from '../../errors.js';
import { refusal } from '../../site/viewer.js';
import { comments } from '../../store/comments.js';
import { loadMeta } from '../../store/meta.js';
import type { Scope } from '../../store/scope.js';
import { write } from '../../store/write.js';
import { lockComment } from './comment-permissions.js';
import { isDiscarded, setCommentStatus } from './comment-status.js';

/**
 * Moves a comment to the trash. With `force`, or if it is trash or spam already, it is deleted for good, and its
 * replies move up to its parent.
 */
export async function deleteComment(scope: Scope, id: number, { force = false } = {}): Promise<Comment> {
  return write(scope, async (tx) => {
    const { comment } = await lockComment(tx, id, 'delete');
    if (!force && !isDiscarded(comment.approved)) return setCommentStatus(tx, comment, 'trash');
    const replies = await tx.sql<{ id: number }[]>`select id from comments where parent_id = ${id} order by id`;
    for (const reply of replies) await comments.update(tx, reply.id, { parentId: comment.parentId });
    await comments.remove(tx, [id]);
    await tx.hooks.doAction(tx, 'deleted_comment', comment);
    return comment;
  });
}

/** Moves a comment to the trash, and never further. */
export async function trashComment(scope: Scope, id: number): Promise<Comment> {
  return write(scope, async (tx) => {
    const { comment } = await lockComment(tx, id, 'delete');
    if (comment.approved === 'trash')
      throw badInput(`Comment ${id} is already in the trash.`, { reason: 'already_trashed' });
    return setCommentStatus(tx, comment, 'trash');
  });
}

/** Takes a comment out of the trash or the spam folder, to the status it had. */
export async function restoreComment(scope: Scope, id: number): Promise<Comment> {
  return write(scope, async (tx) => {
    const { comment, moderates } = await lockComment(tx, id, 'restore');
    if (!moderates) throw refusal(tx.viewer, `restore comment ${id}`);
    if (!isDiscarded(comment.approved)) throw badInput(`Comment ${id} is not in the trash.`);
    const earlier = (await loadMeta(tx, 'comment', id)).text('_wp_trash_meta_status');
    return setCommentStatus(tx, comment, earlier === '1' || earlier === 'spam' ? earlier : '0');
  });
}
