import type { Post } from '../../db/rows.js';
import { slugForQuery } from '../../formats/slug.js';
import { readable } from '../../query/compile/visibility.js';
import { and, oneOf, param, raw, sql, type Piece } from '../../query/sql.js';
import type { Scope } from '../../store/scope.js';
import { POST_FIELDS, runBatched, runShared } from '../find/run-statement.js';
import { postTrail } from '../links/permalink.js';

const readableOf = (scope: Scope, types: readonly string[]): Piece =>
  and(oneOf(raw('p.type'), types, 'text'), readable(scope, 'p', types));

/** Batched: the posts with this slug that the viewer may read, the published ones first. It may be encoded or not. */
export async function postsWithSlug(scope: Scope, types: readonly string[], slug: string): Promise<Post[]> {
  const stored = slugForQuery(slug);
  if (stored === '') return [];
  return runShared<Post>(
    scope,
    sql`select ${POST_FIELDS} from posts p where fold_key(p.slug) = fold_key(${param(stored, 'text')}) and ${readableOf(scope, types)}
      order by p.status <> 'publish', p.parent_id <> 0, p.date desc, p.id desc`,
  );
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
export function postsWithOldSlug(scope: Scope, types: readonly string[], slug: string): Promise<Post[]> {
  return runBatched<Post>(
    scope,
    sql`select ${POST_FIELDS} from posts p where ${readableOf(scope, types)} and p.id in (
        select owner_id from post_meta
        where folded_key = '_wp_old_slug' and short_value = fold_key(${param(slugForQuery(slug), 'text')})
      ) order by p.date desc, p.id desc`,
  );
}
