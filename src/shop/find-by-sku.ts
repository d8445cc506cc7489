import { loadVisiblePost, visiblePosts } from '../content/find/visible-posts.js';
import type { Post } from '../db/rows.js';
import { defineLoader, oneEach } from '../store/loader.js';
import type { Scope } from '../store/scope.js';

const loadIdBySku = defineLoader(async (scope, skus: readonly string[]) => {
  // Of several with one SKU, which an import can bring, the last row counts: the oldest product.
  const rows = await scope.sql<{ sku: string; id: number }[]>`
    select wanted.sku, p.id
    from unnest(${skus}::text[]) as wanted (sku)
    join product_lookup product on product.sku <> '' and lower(product.sku) = lower(wanted.sku)
    join posts p on p.id = product.id and p.status <> 'trash'
    where ${visiblePosts(scope, 'p')}
    order by p.id desc`;
  return oneEach(skus, rows, (row) => row.sku).map((row) => row?.id);
});

/** The product or variation with this SKU, if the viewer may read it. Batched. */
export async function loadProductBySku(scope: Scope, sku: string): Promise<Post | undefined> {
  const id = sku.trim() === '' ? undefined : await loadIdBySku(scope, sku);
  return id === undefined ? undefined : loadVisiblePost(scope, id);
}
