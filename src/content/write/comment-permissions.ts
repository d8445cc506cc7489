import type { Comment, Post } from '../../db/rows.js';
import { badInput, notFound, PressgateError } from '../../errors.js';
import { toInstant } from '../../site/time.js';
import { refusal } from '../../site/viewer.js';
import { comments } from '../../store/comments.js';
import { posts } from '../../store/posts.js';
import type { Scope } from '../../store/scope.js';
import type { Writer } from '../../store/write.js';
import { loadVisiblePost } from '../find/visible-posts.js';
import { refusalBecause } from './check-input.js';
import { mayEditPost } from './post-permissions.js';

const DAY_MS = 86_400_000;

/** Moderators look after all comments, and whoever may edit a post looks after those on it. */
export async function mayModerate(scope: Scope, postId: number): Promise<boolean> {
  if (scope.viewer.can('moderate_comments')) return true;
  const post = await posts.load(scope, postId);
  return post !== undefined && mayEditPost(scope, post);
}

/** The comment, for its own author or a moderator. `verb` completes "You are not allowed to … comment 7". */
export async function lockComment(
  tx: Writer,
  id: number,
  verb: string,
): Promise<{ comment: Comment; moderates: boolean }> {
  const [comment] = await comments.lock(tx, [id]);
  if (!comment) throw notFound(`There is no comment with the ID ${id}.`);
  const moderates = await mayModerate(tx, comment.postId);
  const isOwn = tx.viewer.id !== 0 && comment.userId === tx.viewer.id && ['0', '1'].includes(comment.approved);
  if (!moderates && !isOwn) throw refusal(tx.viewer, `${verb} comment ${id}`);
  return { comment, moderates };
}

/** The post, if the viewer may comment on it now. */
export async function commentablePost(tx: Writer, postId: number | undefined, password?: string): Promise<Post> {
  const refuse = (reason: string, message: string): PressgateError =>
    new PressgateError('FORBIDDEN', message, { reason: `comment_${reason}` });
  if (!tx.viewer.user && tx.site.option('comment_registration') === '1') {
    throw refusalBecause(tx.viewer, 'comment on this site', 'comment_login_required');
  }
  if (!postId) throw badInput('Say which post the comment is on.', { reason: 'comment_invalid_post_id' });
  // The lock keeps the post from being deleted under the comment.
  await tx.sql`select from posts where id = ${postId} for key share`;
  const post = await loadVisiblePost(tx, postId);
  if (!post || post.type === 'revision') {
    throw new PressgateError('NOT_FOUND', `There is no post with the ID ${postId} to comment on.`, {
      reason: 'comment_invalid_post_id',
    });
  }
  if (post.status === 'trash') throw refuse('trash_post', 'A post in the trash takes no comments.');
  if (!['publish', 'private', 'inherit'].includes(post.status)) {
    throw refuse('draft_post', 'A post takes no comments until it is published.');
  }
  if (post.commentStatus !== 'open' || isTooOld(tx, post)) throw refuse('closed', 'Comments on this post are closed.');
  if (post.password !== '' && post.password !== password && !(await mayEditPost(tx, post))) {
    throw refuse('post_protected', 'This post is protected. Give its password to comment on it.');
  }
  return post;
}

function isTooOld({ site }: Scope, post: Post): boolean {
  const days = site.option('close_comments_for_old_posts') === '1' ? Number(site.option('close_comments_days_old')) : 0;
  return days > 0 && post.type === 'post' && Date.now() - toInstant(post.date, site.zone).getTime() > days * DAY_MS;
}

export async function checkCommentParent(
  tx: Writer,
  postId: number,
  parentId: number,
  moderates: boolean,
): Promise<void> {
  if (parentId === 0) return;
  const parent = await comments.load(tx, parentId);
  if (parent?.postId !== postId || (parent.approved !== '1' && !moderates)) {
    throw badInput(`Post ${postId} has no comment with the ID ${parentId} to reply to.`);
  }
}
