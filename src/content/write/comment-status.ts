import type { Comment } from '../../db/rows.js';
import { notifyOfComment } from '../../mail/comment-mail.js';
import { comments } from '../../store/comments.js';
import { setMeta } from '../../store/meta.js';
import type { Writer } from '../../store/write.js';

export const isDiscarded = (approved: string): boolean => approved === 'trash' || approved === 'spam';

const statusName = (approved: string): string => ({ 1: 'approved', 0: 'unapproved' })[approved] ?? approved;

/** Moves a comment to a status. The trash and the spam folder remember where it came from. */
export async function setCommentStatus(tx: Writer, before: Comment, approved: string): Promise<Comment> {
  if (approved === before.approved) return before;
  const comment = await comments.update(tx, before.id, { approved });
  await setMeta(tx, 'comment', comment.id, {
    _wp_trash_meta_status: isDiscarded(approved) ? before.approved : null,
    _wp_trash_meta_time: isDiscarded(approved) ? String(Math.floor(Date.now() / 1000)) : null,
  });
  await tx.hooks.doAction(tx, 'transition_comment_status', statusName(approved), statusName(before.approved), comment);
  if (approved === 'trash') await tx.hooks.doAction(tx, 'trashed_comment', comment);
  if (before.approved === 'trash') await tx.hooks.doAction(tx, 'untrashed_comment', comment);
  if (before.approved === '0' && approved === '1') await notifyOfComment(tx, comment);
  return comment;
}
