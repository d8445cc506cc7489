import { loadVisiblePost, visiblePosts } from '../content/find/visible-posts.js';
import type { Post, Term } from '../db/rows.js';
import { defineLoader, manyEach } from '../store/loader.js';
import { loadMeta } from '../store/meta.js';
import type { Scope } from '../store/scope.js';
import { shopAttribute, type Attribute } from './attributes.js';
import { integerIn } from './stored-values.js';

export async function categoryImageOf(scope: Scope, category: Term): Promise<Post | undefined> {
  const id = integerIn(await loadMeta(scope, 'term', category.id), 'thumbnail_id');
  const image = id ? await loadVisiblePost(scope, id) : undefined;
  return image?.type === 'attachment' ? image : undefined;
}

/** Batched: the shop's attributes that the products in a category, or below it, have. */
export const loadCategoryAttributes = defineLoader(async (scope, ids: readonly number[]): Promise<Attribute[][]> => {
  const rows = await scope.sql<{ root: number; taxonomy: string }[]>`
    with recursive below (root, id) as (
      select id, id from unnest(${ids}::bigint[]) as id
      union select root, child.id from below join terms child on child.parent_id = below.id
    )
    select distinct root, option.taxonomy from below
    join post_terms member on member.term_id = below.id
    join posts p on p.id = member.post_id and p.status <> 'trash' and ${visiblePosts(scope, 'p')}
    join post_terms link on link.post_id = p.id
    join terms option on option.id = link.term_id and starts_with(option.taxonomy, 'pa_')`;
  const attributes = scope.site.productAttributes.map(shopAttribute);
  return manyEach(ids, rows, (row) => row.root).map((used) =>
    attributes.filter(({ name }) => used.some(({ taxonomy }) => taxonomy === name)),
  );
});
