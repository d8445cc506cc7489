import { idList } from '../../db/connect.js';
import { POST_COLUMNS, type Post } from '../../db/rows.js';
import { canEditPost } from '../../site/post-rights.js';
import { refusal } from '../../site/viewer.js';
import { oneEach } from '../../store/loader.js';
import { defineSharedLoader } from '../../store/shared-loader.js';
import { loadMeta } from '../../store/meta.js';
import type { Scope } from '../../store/scope.js';
import { visiblePosts } from '../find/visible-posts.js';
import { isRestricted } from './post-access.js';
import { originalOf } from './revisions.js';

const loadFeaturedImage = defineSharedLoader(async (scope, ids: readonly number[]) => {
  const { sql } = scope;
  // Whoever reads a post sees its featured image, unless that is private or in the trash.
  const otherwise = scope.viewer.user ? visiblePosts(scope, 'image') : sql`false`;
  const rows = await sql<(Post & { ownerId: number })[]>`
    select wanted.owner_id, ${sql(POST_COLUMNS)}
    from unnest(${idList(sql, ids)}) as wanted (owner_id)
    join posts image on image.id = (
      select substring(value from '^\\s*([0-9]{1,15})')::bigint from post_meta
      where owner_id = wanted.owner_id and key = '_thumbnail_id' order by post_meta.id limit 1
    )
    where image.type = 'attachment' and (image.status in ('inherit', 'publish') or ${otherwise})`;
  return oneEach(ids, rows, (row) => row.ownerId);
});

/** The image of a post that the viewer may read. Batched, and one statement: archives ask for it on every post. */
export const featuredImageOf = (scope: Scope, post: Post): Promise<Post | undefined> =>
  loadFeaturedImage(scope, originalOf(post).id);

/** A meta value that holds the ID of another row. */
export async function idInMeta(scope: Scope, post: Post, key: string): Promise<number | undefined> {
  const text = (await loadMeta(scope, 'post', originalOf(post).id)).text(key) ?? '';
  return (/^\d{1,15}$/.test(text) && Number(text)) || undefined;
}

/** The stored values of a meta key. One that the config does not make public is for those who may edit the post. */
export async function readPostMeta(scope: Scope, given: Post, key: string): Promise<string[]> {
  const { site, viewer } = scope;
  const post = originalOf(given);
  if (!site.publicMetaKeys.includes(key) && !canEditPost(site, viewer, post)) {
    throw refusal(viewer, `read the meta key "${key}", which is not in publicMetaKeys`);
  }
  return isRestricted(scope, post) ? [] : (await loadMeta(scope, 'post', post.id)).all(key);
}
