import type { PostBefore, RowChange } from '../../db/changes.js';
import type { Fragment } from '../../db/connect.js';
import type { Post } from '../../db/rows.js';
import type { Scope } from '../../store/scope.js';
import { loadVisiblePost, visiblePosts } from '../find/visible-posts.js';

/** A change as one viewer meets it: a post that is published is new to a visitor, and one that is trashed is gone. */
export type ContentEvent =
  | { action: 'created' | 'updated'; id: number; type: string; post: Post }
  | { action: 'deleted'; id: number; type: string }
  | { action: 'missed' };

/** How the posts of one batch of changes stood before it, by ID. */
export type Earlier = ReadonlyMap<number, PostBefore>;

/** The event that a change is for the scope's viewer, if they could read the post before it or can now. */
export async function eventFor(
  scope: Scope,
  { id, action, before }: RowChange,
  earlier: Earlier,
): Promise<ContentEvent | undefined> {
  const post = action === 'deleted' ? undefined : await loadVisiblePost(scope, id);
  const wasVisible =
    action !== 'created' && (before ? await couldRead(scope, id, before, earlier) : post !== undefined);
  if (post) return { action: wasVisible ? 'updated' : 'created', id, type: post.type, post };
  return before && wasVisible ? { action: 'deleted', id, type: before.type } : undefined;
}

/** Applies the one visibility rule to a row that is no longer there, and whose parent may have gone with it. */
async function couldRead(scope: Scope, id: number, before: PostBefore, earlier: Earlier): Promise<boolean> {
  const { sql } = scope;
  const rowOf = (key: number, { type, status, authorId, parentId }: PostBefore): Fragment =>
    sql`values (${key}::bigint, ${type}::text, ${status}::text, ${authorId}::bigint, ${parentId}::bigint)`;
  const parent = earlier.get(before.parentId);
  // The rule looks the parent up in "posts", which this stands in for.
  const asItWas = parent
    ? sql`with posts as not materialized (
        select id, type, status, author_id, parent_id from posts where id <> ${before.parentId}
        union all ${rowOf(before.parentId, parent)})`
    : sql``;
  const rows = await sql`
    ${asItWas} select from (${rowOf(id, before)}) as p (id, type, status, author_id, parent_id)
    where ${visiblePosts(scope, 'p')}`;
  return rows.length > 0;
}
