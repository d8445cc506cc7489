import { updatePost } from '../content/write/save-post.js';
import type { Post } from '../db/rows.js';
import { SYSTEM } from '../site/viewer.js';
import { loadMeta } from '../store/meta.js';
import { actingAs } from '../store/scope.js';
import type { Writer } from '../store/write.js';
import { logDeletion, type Why } from './deletion-log.js';
import { idsOf, lockWhere } from './lock-posts.js';
import { releaseFromSettings } from './site-pointers.js';

/** Moves locked posts to the trash, and a product's variations with it. No image is touched. */
export async function trashPosts(tx: Writer, targets: readonly Post[], why: Why): Promise<Post[]> {
  const trashed: Post[] = [];
  for (const post of [...targets, ...(await lockVariations(tx, targets, { inTrash: false }))]) {
    await tx.hooks.doAction(tx, 'wp_trash_post', post);
    const after = await setStatus(tx, post, 'trash');
    await tx.hooks.doAction(tx, 'trashed_post', after, post.status);
    trashed.push(after);
  }
  await releaseFromSettings(tx, trashed);
  await logDeletion(tx, 'TRASHED', trashed, why);
  return trashed;
}

export async function statusBeforeTrash(tx: Writer, post: Post): Promise<string> {
  return (await loadMeta(tx, 'post', post.id)).text('_wp_trash_meta_status') || 'draft';
}

/** Takes locked posts out of the trash. As in WordPress they come back as drafts, unless `toPreviousStatus`. */
export async function untrashPosts(tx: Writer, targets: readonly Post[], toPreviousStatus: boolean): Promise<Post[]> {
  const restored: Post[] = [];
  for (const post of [...targets, ...(await lockVariations(tx, targets, { inTrash: true }))]) {
    const previous = await statusBeforeTrash(tx, post);
    await tx.hooks.doAction(tx, 'untrash_post', post, previous);
    // A variation has no drafts, and is hidden for as long as its product is one.
    const wanted = toPreviousStatus || ['product_variation', 'attachment'].includes(post.type) ? previous : 'draft';
    const after = await setStatus(
      tx,
      post,
      await tx.hooks.applyFilters(tx, 'wp_untrash_post_status', wanted, post, previous),
    );
    await tx.hooks.doAction(tx, 'untrashed_post', after, previous);
    restored.push(after);
  }
  return restored;
}

// The right to delete a post is enough to trash it, with or without the right to edit it.
const setStatus = (tx: Writer, post: Post, status: string): Promise<Post> =>
  updatePost(
    actingAs(tx, { ...tx.viewer, can: (capability) => SYSTEM.can(capability) }),
    post.id,
    { status },
    { trashAttachment: true },
  );

async function lockVariations(
  tx: Writer,
  targets: readonly Post[],
  { inTrash }: { inTrash: boolean },
): Promise<Post[]> {
  const products = idsOf(targets.filter(({ type }) => type === 'product'));
  if (products.length === 0) return [];
  return lockWhere(
    tx,
    tx.sql`parent_id = any(${products}::bigint[]) and type = 'product_variation' and (status = 'trash') = ${inTrash}
      and id <> all(${idsOf(targets)}::bigint[])`,
  );
}
