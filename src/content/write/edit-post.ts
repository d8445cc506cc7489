import type { Post } from '../../db/rows.js';
import { deleteContent } from '../../deletion/delete-content.js';
import { restoreContent } from '../../deletion/restore-content.js';
import { posts } from '../../store/posts.js';
import type { Scope } from '../../store/scope.js';
import { write } from '../../store/write.js';
import { requireEdit } from './post-permissions.js';
import { updatePost, type PostInput, type SaveOptions } from './save-post.js';

/**
 * `updatePost` for input that comes from a user. A status that moves the post into the trash or out of it takes the
 * same way as a deletion or a restore, with its veto, its hooks, its log and a product's variations.
 */
export async function editPost(scope: Scope, id: number, input: PostInput, options: SaveOptions = {}): Promise<Post> {
  const { status, ...rest } = input;
  if (status === undefined) return updatePost(scope, id, input, options);
  return write(scope, async (tx) => {
    const [before] = await posts.lock(tx, [id]);
    // `updatePost` has the refusals for all that is not this.
    const isEditable =
      before && before.type === (options.type ?? before.type) && !['attachment', 'revision'].includes(before.type);
    if (!isEditable || (before.status === 'trash') === (status === 'trash')) return updatePost(tx, id, input, options);

    await requireEdit(tx, before, options);
    if (status !== 'trash') {
      await restoreContent(tx, [id]);
      return updatePost(tx, id, input, options);
    }
    const hasMore = Object.values<unknown>({ ...rest, ...options.ownMeta }).some((value) => value !== undefined);
    if (hasMore) await updatePost(tx, id, rest, options);
    const { trashed } = await deleteContent(tx, [id]);
    return trashed.find((post) => post.id === id) ?? before;
  });
}
