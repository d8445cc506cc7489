import type { PostBefore, RowChange } from '../../db/changes.js';
import type { Post } from '../../db/rows.js';
import type { Scope } from '../../store/scope.js';
import { loadVisiblePost, visiblePosts } from '../find/visible-posts.js';

/** A change as one viewer meets it: a post that is published is new to a visitor, and one that is trashed is gone. */
export type ContentEvent =
  | { action: 'created' | 'updated'; id: number; type: string; post: Post }
  | { action: 'deleted'; id: number; type: string }
  | { action: 'missed' };

/** The event that a change is for the scope's viewer, if they could read the post before it or can now. */
export async function eventFor(scope: Scope, { id, action, before }: RowChange): Promise<ContentEvent | undefined> {
  const post = action === 'deleted' ? undefined : await loadVisiblePost(scope, id);
  const wasVisible = action !== 'created' && (before ? await couldRead(scope, id, before) : post !== undefined);
  if (post) return { action: wasVisible ? 'updated' : 'created', id, type: post.type, post };
  return before && wasVisible ? { action: 'deleted', id, type: before.type } : undefined;
}

/** Applies the one visibility rule to a row that is no longer there. */
async function couldRead(scope: Scope, id: number, { type, status, authorId, parentId }: PostBefore): Promise<boolean> {
  const rows = await scope.sql`
    select from (values (${id}::bigint, ${type}::text, ${status}::text, ${authorId}::bigint, ${parentId}::bigint))
      as p (id, type, status, author_id, parent_id)
    where ${visiblePosts(scope, 'p')}`;
  return rows.length > 0;
}
