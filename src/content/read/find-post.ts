import { POST_COLUMNS, type Post } from '../../db/rows.js';
import { slugForQuery } from '../../formats/slug.js';
import { defineLoader, manyEach } from '../../store/loader.js';
import type { Scope } from '../../store/scope.js';
import { visiblePosts } from '../find/visible-posts.js';
import { postTrail } from '../links/permalink.js';

const loadBySlug = defineLoader(async (scope, slugs: readonly string[]) => {
  const { sql } = scope;
  const rows = await sql<(Post & { wanted: string })[]>`
    select wanted, ${sql(POST_COLUMNS)} from unnest(${slugs}::text[]) wanted, lateral (
      select * from posts p where fold_key(p.slug) = fold_key(wanted) and ${visiblePosts(scope, 'p')} offset 0
    ) found
    order by status <> 'publish', parent_id <> 0, date desc, id desc`;
  return manyEach(slugs, rows, (row) => row.wanted);
});

/** Batched: the posts with this slug that the viewer may read, the published ones first. It may be encoded or not. */
export async function postsWithSlug(scope: Scope, types: readonly string[], slug: string): Promise<Post[]> {
  const stored = slugForQuery(slug);
  return stored === '' ? [] : (await loadBySlug(scope, stored)).filter((post) => types.includes(post.type));
}

export async function findPostBySlug(scope: Scope, types: readonly string[], slug: string): Promise<Post | undefined> {
  return (await postsWithSlug(scope, types, slug))[0];
}

const normalTrail = (trail: string): string => trail.split('/').filter(Boolean).map(slugForQuery).join('/');

/** The post whose ancestors' slugs and own slug spell this trail, such as `about/team`. */
export async function findPostByTrail(scope: Scope, type: string, trail: string): Promise<Post | undefined> {
  const wanted = normalTrail(trail);
  const candidates = await postsWithSlug(scope, [type], wanted.slice(wanted.lastIndexOf('/') + 1));
  const trails = await Promise.all(candidates.map(async (post) => normalTrail(await postTrail(scope, post))));
  return candidates[trails.indexOf(wanted)];
}

/** The posts that once had this slug, the newest first. */
export async function postsWithOldSlug(scope: Scope, types: readonly string[], slug: string): Promise<Post[]> {
  const { sql } = scope;
  return sql<Post[]>`
    select ${sql(POST_COLUMNS)} from posts p
    where type = any(${types}::text[]) and ${visiblePosts(scope, 'p')} and id in (
      select owner_id from post_meta where folded_key = '_wp_old_slug' and short_value = fold_key(${slugForQuery(slug)})
    )
    order by date desc, id desc`;
}
