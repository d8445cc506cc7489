import type { Fragment } from '../../db/connect.js';
import { COMMENT_COLUMNS, type Comment } from '../../db/rows.js';
import { defineLoader, oneEach } from '../../store/loader.js';
import type { Scope } from '../../store/scope.js';
import { editablePosts, visiblePosts } from '../find/visible-posts.js';

/** Editors' notes and the shop's logs are kept as comments, but are no part of a discussion. */
const INTERNAL_TYPES = ['note', 'order_note', 'webhook_delivery', 'action_log'];

export const canModerate = ({ viewer }: Pick<Scope, 'viewer'>): boolean => viewer.can('moderate_comments');

/** Whether the viewer may see a comment's stored text, and its writer's address and browser. */
export const canSeeCommentDetails = (scope: Pick<Scope, 'viewer'>, comment: Comment): boolean =>
  canModerate(scope) || (comment.userId !== 0 && comment.userId === scope.viewer.id);

const unlocked = (scope: Scope, alias: string): Fragment =>
  scope.sql`(${scope.sql(alias)}.password = '' or ${editablePosts(scope, alias)})`;

const loadIsLocked = defineLoader(async (scope, postIds: readonly number[]) => {
  const locked = await scope.sql<{ id: number }[]>`
    select id from posts p where id = any(${postIds}::bigint[]) and not ${unlocked(scope, 'p')}`;
  return oneEach(postIds, locked, (post) => post.id).map(Boolean);
});

/** Whether its post's password keeps a comment's text from the viewer. Batched. */
export const isCommentLocked = async (scope: Scope, comment: Comment): Promise<boolean> =>
  !canSeeCommentDetails(scope, comment) && loadIsLocked(scope, comment.postId);

/**
 * True of the comment `c` if the viewer may read it: they may read its post, and it is approved, their own and held,
 * or theirs to moderate. `withLocked` adds those on posts that a password keeps from the viewer: see `isCommentLocked`.
 */
export function visibleComments(scope: Scope, withLocked = false): Fragment {
  const { sql, viewer } = scope;
  const own = viewer.id === 0 ? sql`false` : sql`c.approved = '0' and c.user_id = ${viewer.id}`;
  return sql`(
    c.type <> all(${INTERNAL_TYPES}::text[])
    and ${canModerate(scope) ? sql`true` : sql`(c.approved = '1' or ${own})`}
    and exists (
      select from posts commented where commented.id = c.post_id and ${visiblePosts(scope, 'commented')}
        and ${withLocked ? sql`true` : unlocked(scope, 'commented')}
    ))`;
}

/** Batched. */
export const loadVisibleComment = defineLoader(async (scope, ids: readonly number[]) => {
  const { sql } = scope;
  const rows = await sql<Comment[]>`
    select ${sql(COMMENT_COLUMNS)} from comments c where id = any(${ids}::bigint[]) and ${visibleComments(scope)}`;
  return oneEach<number, Comment>(ids, rows, (comment) => comment.id);
});
