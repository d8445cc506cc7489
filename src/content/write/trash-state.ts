import type { Post } from '../../db/rows.js';
import { asRecord, asText, encodeStored } from '../../formats/php.js';
import { SLUG_LENGTH, truncateSlug } from '../../formats/slug.js';
import { comments } from '../../store/comments.js';
import { loadMeta, setMeta } from '../../store/meta.js';
import type { Scope } from '../../store/scope.js';
import type { Writer } from '../../store/write.js';

const SUFFIX = '__trashed';

/** A trashed post gives up its slug, so that another can have it. */
export const trashedSlug = (slug: string): string => truncateSlug(slug, SLUG_LENGTH - SUFFIX.length) + SUFFIX;

export async function slugBeforeTrash(scope: Scope, post: Post): Promise<string> {
  const desired = (await loadMeta(scope, 'post', post.id)).text('_wp_desired_post_slug');
  return desired ?? post.slug.replace(/__trashed(?:-\d+)?$/, '');
}

/** Hides a post's comments, and notes what a restore needs under WordPress's keys. */
export async function enterTrash(tx: Writer, before: Post, slug: string): Promise<void> {
  const rows = await tx.sql<{ id: number; approved: string }[]>`
    select id, approved from comments where post_id = ${before.id} order by id`;
  for (const { id } of rows) await comments.update(tx, id, { approved: 'post-trashed' });
  await setMeta(tx, 'post', before.id, {
    _wp_trash_meta_status: before.status,
    _wp_trash_meta_time: String(Math.floor(Date.now() / 1000)),
    _wp_desired_post_slug: slug,
    _wp_trash_meta_comments_status:
      rows.length > 0 ? encodeStored(Object.fromEntries(rows.map(({ id, approved }) => [id, approved]))) : null,
  });
}

export async function leaveTrash(tx: Writer, post: Post): Promise<void> {
  const statuses = asRecord((await loadMeta(tx, 'post', post.id)).value('_wp_trash_meta_comments_status'));
  const rows = await tx.sql<{ id: number }[]>`
    select id from comments where post_id = ${post.id} and approved = 'post-trashed' order by id`;
  for (const { id } of rows) await comments.update(tx, id, { approved: asText(statuses[id]) || '0' });
  await setMeta(tx, 'post', post.id, {
    _wp_trash_meta_status: null,
    _wp_trash_meta_time: null,
    _wp_desired_post_slug: null,
    _wp_trash_meta_comments_status: null,
  });
}
