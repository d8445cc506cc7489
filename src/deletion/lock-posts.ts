import type { Fragment } from '../db/connect.js';
import { POST_COLUMNS, type Post } from '../db/rows.js';
import { canDeletePost } from '../site/post-rights.js';
import { loadMeta } from '../store/meta.js';
import type { Scope } from '../store/scope.js';
import type { Writer } from '../store/write.js';

/** Locks posts in ID order against every other lock, the shared one of a write that points to them included. */
export async function lockWhere(tx: Writer, which: Fragment): Promise<Post[]> {
  const { sql } = tx;
  const locked = await sql<Post[]>`select ${sql(POST_COLUMNS)} from posts where ${which} order by id for update`;
  // What was read before the wait may have changed during it.
  tx.loaders.clear();
  return [...locked];
}

export const lockPosts = async (tx: Writer, ids: readonly number[]): Promise<Post[]> =>
  ids.length === 0 ? [] : lockWhere(tx, tx.sql`id = any(${ids}::bigint[])`);

export async function mayDelete(scope: Scope, post: Post): Promise<boolean> {
  const meta = post.status === 'trash' ? await loadMeta(scope, 'post', post.id) : undefined;
  return canDeletePost(scope.site, scope.viewer, { ...post, statusBeforeTrash: meta?.text('_wp_trash_meta_status') });
}

export const idsOf = (rows: readonly { id: number }[]): number[] => rows.map(({ id }) => id);
