import { uniquePostSlug } from '../../content/write/post-slug.js';
import type { MetaRow, OwnerKind, Post } from '../../db/rows.js';
import { notFound } from '../../errors.js';
import { canDeletePost } from '../../site/post-rights.js';
import { refusal } from '../../site/viewer.js';
import { comments } from '../../store/comments.js';
import { addMeta } from '../../store/meta.js';
import { addPostTerms, posts } from '../../store/posts.js';
import type { Writer } from '../../store/write.js';
import { lockTargets } from '../index/guard-references.js';
import { reindexOwners } from '../index/reference-index.js';
import { restorePointers } from './pointers.js';
import { lockUndo } from './purge.js';
import type { Snapshot } from './snapshot.js';

/** Brings deleted attachments back under their own IDs. Their files have not moved. */
export async function restoreMedia(tx: Writer, ids: readonly number[]): Promise<Post[]> {
  if (ids.length === 0) return [];
  await lockUndo(tx.sql);
  const rows = await tx.sql<{ id: number; snapshot: string }[]>`
    delete from deleted_media where id = any(${ids}::bigint[]) and expires_at > clock_timestamp() and snapshot is not null
    returning id, snapshot::text`;
  const missing = ids.find((id) => !rows.some((row) => row.id === id));
  if (missing !== undefined) {
    throw notFound(
      `Nothing with the ID ${missing} can be restored. Only trashed content can, and media within its time for undo.`,
    );
  }
  const snapshots = rows.sort((a, b) => a.id - b.id).map((row) => JSON.parse(row.snapshot) as Snapshot);
  const restored: Post[] = [];
  for (const snapshot of snapshots) {
    if (!canDeletePost(tx.site, tx.viewer, snapshot.post))
      throw refusal(tx.viewer, `restore media item ${snapshot.post.id}`);
    restored.push(await insertAttachment(tx, snapshot));
  }
  // In the reverse of the order in which they were cleared, so that each finds its gallery as it left it.
  await restorePointers(tx, snapshots.flatMap(({ pointers }) => pointers).reverse());

  // Indexed here, what they point to is not new when the write ends, and cannot have it refused.
  const commentIds = snapshots.flatMap((snapshot) => snapshot.comments.map(({ comment }) => comment.id));
  await lockTargets(tx, [
    ...(await reindexOwners(tx, 'post', ids)),
    ...(await reindexOwners(tx, 'comment', commentIds)),
  ]);
  for (const attachment of restored) await tx.hooks.doAction(tx, 'restored_attachment', attachment);
  return restored;
}

async function insertAttachment(tx: Writer, snapshot: Snapshot): Promise<Post> {
  const { post, meta, termIds, outsideUses } = snapshot;
  const parentId = (await posts.load(tx, post.parentId)) ? post.parentId : 0;
  const attachment = await posts.insert(tx, { ...post, parentId, slug: await uniquePostSlug(tx, post) });
  await insertMeta(tx, 'post', post.id, meta);
  await addPostTerms(tx, post.id, termIds);
  for (const { comment, meta: own } of snapshot.comments) {
    const isTaken = (await comments.load(tx, comment.id)) !== undefined;
    const { id } = await comments.insert(tx, { ...comment, id: isTaken ? undefined : comment.id });
    await insertMeta(tx, 'comment', id, own);
  }
  for (const { service, reference, userId } of outsideUses) {
    await tx.sql`
      insert into outside_uses (attachment_id, service, reference, user_id) values (${post.id}, ${service}, ${reference}, ${userId})`;
  }
  return attachment;
}

async function insertMeta(tx: Writer, kind: OwnerKind, id: number, rows: readonly MetaRow[]): Promise<void> {
  for (const { key, value } of rows) await addMeta(tx, kind, id, key, value ?? '');
}
